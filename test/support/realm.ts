// Jest runs tests in a realm of their own, and `fetch` parses JSON in Node's. superjson does not
// take that realm's objects for plain ones, and would leave their dates as strings.
Response.prototype.json = async function (this: Response) {
  return JSON.parse(await this.text());
};
