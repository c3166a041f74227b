import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import {
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { User } from './blog.js';

export enum Role {
  OWNER = 'OWNER',
  EDITOR = 'EDITOR',
  VIEWER = 'VIEWER',
}
registerEnumType(Role, { name: 'Role' });

@ObjectType()
@Entity()
export class Team {
  @Field(() => Int) @PrimaryGeneratedColumn() id!: number;
  @Field() @Column() name!: string;
  @OneToMany(() => Seat, (seat) => seat.team) seats?: Seat[];
}

/** A user's membership of a team. */
@ObjectType()
@Entity()
export class Seat {
  @PrimaryColumn() teamId!: number;
  @PrimaryColumn() userId!: number;
  @Field(() => Role) @Column('varchar') role!: Role;
  @ManyToOne(() => Team, (team) => team.seats, { onDelete: 'CASCADE' }) team?: Team;
  @ManyToOne(() => User, { onDelete: 'CASCADE' }) user?: User;
}

@ObjectType()
@Entity()
export class Project {
  @Field(() => Int) @PrimaryGeneratedColumn() id!: number;
  @Field() @Column() name!: string;
  @Field(() => Int) @Column() teamId!: number;
  @ManyToOne(() => Team, { nullable: false, onDelete: 'CASCADE' }) team?: Team;
}
