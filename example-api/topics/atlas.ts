// A nested query with no DataLoader: each level is one statement, however many rows it has.
import { many } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { FieldResolver, Resolver } from 'type-graphql';
import { z } from 'zod';
import { City, Country, Region } from '../entities/places.js';
import { registry } from '../registry.js';
import { procedure, resolve, router } from '../trpc.js';
import { country } from './places.js';

const regions = many(Region, {
  parent: 'country',
  order: { slug: 'ASC' },
  relations: { country: true },
});

/** `take` counts for each region. */
const largestCities = many(City, {
  parent: 'region',
  order: { population: 'DESC' },
  take: 2,
  relations: { region: { country: true } },
});

// tRPC has no field resolvers. A plan that is run for each region shares its statement all the same.
const ofRegion = registry.plan({ largestCities }, { label: 'atlas.region' });

export const atlasRouter = router({
  country: procedure
    .input(z.object({ slug: z.string() }))
    .use(resolve({ country, regions }, { label: 'atlas.country' }))
    .query(async ({ ctx }) => {
      const outline = async (region: Region) => {
        const { largestCities } = await ofRegion.run({ root: region, ctx });
        return {
          name: region.name,
          largestCities: largestCities.map(({ name, population }) => ({ name, population })),
        };
      };
      return { name: ctx.country.name, regions: await Promise.all(ctx.regions.map(outline)) };
    }),
});

@Resolver(() => Country)
export class CountryResolver {
  @FieldResolver(() => [Region])
  regions(@ResolvedArg(regions) regions: Region[]): Region[] {
    return regions;
  }
}

@Resolver(() => Region)
export class RegionResolver {
  @FieldResolver(() => [City])
  largestCities(@ResolvedArg(largestCities) cities: City[]): City[] {
    return cities;
  }
}
