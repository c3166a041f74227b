import { Field, ID, Int, InterfaceType, ObjectType } from 'type-graphql';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { instant } from '../database/options.js';

/** A ULID means the same in either case. A lookup's key goes through this transformer too. */
const upperCase = { to: (id?: string) => id?.toUpperCase(), from: (id: string) => id };

/** What every kind of session has. Each kind has its own table. */
@InterfaceType()
export abstract class GameSession {
  /** A ULID, so no two sessions share one, whatever their kinds. */
  @Field(() => ID) @PrimaryColumn({ length: 26, transformer: upperCase }) id!: string;

  @Field(() => Int, { nullable: true })
  @Column('int', { nullable: true })
  points!: number | null;

  @Field(() => Date, { nullable: true })
  @Column({ ...instant, nullable: true })
  completedAt!: Date | null;

  abstract pointsFor(score: number): number;
}

@ObjectType({ implements: GameSession })
@Entity()
export class DailyChallenge extends GameSession {
  @Field(() => Int) @Column() streak!: number;

  pointsFor(score: number): number {
    return score * this.streak;
  }
}

@ObjectType({ implements: GameSession })
@Entity()
export class SurvivalRun extends GameSession {
  @Field(() => Int) @Column() livesLeft!: number;

  pointsFor(score: number): number {
    return score + 100 * this.livesLeft;
  }
}

@ObjectType({ implements: GameSession })
@Entity()
export class TimeTrial extends GameSession {
  @Field(() => Int) @Column() secondsLeft!: number;

  pointsFor(score: number): number {
    return score + this.secondsLeft;
  }
}
