import { DataSource } from 'typeorm';
import { Comment, Post, User } from '../entities/blog.js';
import { DailyChallenge, SurvivalRun, TimeTrial } from '../entities/games.js';
import { City, Country, Region } from '../entities/places.js';
import { Project, Seat, Team } from '../entities/teams.js';
import { options } from './options.js';

export const dataSource = new DataSource({
  ...options,
  // Keeps the example's tables apart from any others in the database.
  entityPrefix: 'resolvent_example_',
  entities: [
    ...[Country, Region, City],
    ...[User, Post, Comment],
    ...[Team, Seat, Project],
    ...[DailyChallenge, SurvivalRun, TimeTrial],
  ],
});
