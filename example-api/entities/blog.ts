import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { instant } from '../database/options.js';

export enum PostStatus {
  DRAFT = 'DRAFT',
  PUBLISHED = 'PUBLISHED',
  WITHDRAWN = 'WITHDRAWN',
}
registerEnumType(PostStatus, { name: 'PostStatus' });

@ObjectType()
@Entity()
export class User {
  @Field(() => Int) @PrimaryGeneratedColumn() id!: number;
  @Field() @Column({ length: 50, unique: true }) handle!: string;
  @Field() @Column() name!: string;
}

@ObjectType()
@Entity()
export class Post {
  @Field(() => Int) @PrimaryGeneratedColumn() id!: number;
  @Field() @Column({ length: 150, unique: true }) slug!: string;
  @Field() @Column() title!: string;
  @Field() @Column('text') body!: string;
  @Field(() => PostStatus) @Column('varchar') status!: PostStatus;
  @Field() @Column(instant) createdAt!: Date;
  @Field(() => Int) @Column() authorId!: number;
  @Field() @ManyToOne(() => User, { eager: true, nullable: false }) author!: User;
}

@ObjectType()
@Entity()
export class Comment {
  @Field(() => Int) @PrimaryGeneratedColumn() id!: number;
  @Field() @Column('text') text!: string;
  @Field(() => Int) @Column() postId!: number;
  @ManyToOne(() => Post, { nullable: false, onDelete: 'CASCADE' }) post?: Post;
}
