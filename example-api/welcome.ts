/** The addresses, and some requests to paste into a shell. */
export function welcome(origin: string): string {
  const query = (path: string, json: object): string =>
    `curl -G ${origin}/trpc/${path} --data-urlencode 'input=${JSON.stringify({ json })}'`;
  const post = (path: string, body: object): string =>
    `curl ${origin}/${path} -H 'content-type: application/json' -d '${JSON.stringify(body)}'`;

  return `
Resolvent's example is running. Its places come from GeoNames (geonames.org, CC BY 4.0).

  Front page  ${origin}/
  tRPC        ${origin}/trpc
  GraphQL     ${origin}/graphql (GraphiQL in a browser)
  REST        ${origin}/rest/posts/1

# Odessa in Ukraine, through tRPC
${query('places.city', { countrySlug: 'ukraine', regionSlug: 'odesa', citySlug: 'odessa' })}

# Odessa in Texas, through GraphQL and the same binding
${post('graphql', { query: '{ city(countrySlug: "united-states", regionSlug: "texas", citySlug: "odessa") { name population region { name } } }' })}

# The posts between two dates, written in two ways
${query('archive.between', { from: '2024-01-01', to: '1 March 2024' })}

# One mutation completes a game session of any kind
${post('trpc/games.complete', { json: { id: '01HQ3V8K2M7N4P6R9S0T5W1XYZ', score: 12 } })}

# An XML order as the body of a REST request
curl ${origin}/rest/orders -H 'content-type: application/xml' -d '<order><customer>Ada</customer><item sku="007" quantity="2"/></order>'

# NOT_FOUND, with HTTP status 404: there is no Odessa in Ohio
${query('places.city', { countrySlug: 'united-states', regionSlug: 'ohio', citySlug: 'odessa' })} -i

Ctrl+C stops the server.`;
}
