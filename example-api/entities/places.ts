import { Field, Int, ObjectType } from 'type-graphql';
import { Column, Entity, JoinColumn, ManyToOne, PrimaryColumn, Unique } from 'typeorm';

@ObjectType()
@Entity()
export class Country {
  /** ISO 3166-1 alpha-2. */
  @Field() @PrimaryColumn({ length: 2 }) code!: string;
  @Field() @Column({ length: 150, unique: true }) slug!: string;
  @Field() @Column() name!: string;
}

@ObjectType()
@Entity()
@Unique(['countryCode', 'slug'])
export class Region {
  @Field() @PrimaryColumn({ length: 2 }) countryCode!: string;
  @Field() @PrimaryColumn({ length: 20 }) code!: string;
  @Field() @Column({ length: 150 }) slug!: string;
  @Field() @Column() name!: string;

  @Field()
  @ManyToOne(() => Country, { nullable: false })
  @JoinColumn({ name: 'countryCode' })
  country!: Country;
}

@ObjectType()
@Entity()
@Unique(['countryCode', 'regionCode', 'slug'])
export class City {
  /** The GeoNames id. */
  @Field(() => Int) @PrimaryColumn() id!: number;
  @Field() @Column({ length: 150 }) slug!: string;
  @Field() @Column() name!: string;
  @Field(() => Int) @Column() population!: number;
  @Field() @Column({ length: 2 }) countryCode!: string;
  @Field() @Column({ length: 20 }) regionCode!: string;

  @Field()
  @ManyToOne(() => Region, { nullable: false })
  @JoinColumn([
    { name: 'countryCode', referencedColumnName: 'countryCode' },
    { name: 'regionCode', referencedColumnName: 'code' },
  ])
  region!: Region;
}
