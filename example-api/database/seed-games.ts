import type { EntityManager } from 'typeorm';
import { DailyChallenge, SurvivalRun, TimeTrial } from '../entities/games.js';

export async function seedGames(manager: EntityManager): Promise<void> {
  await manager.insert(DailyChallenge, { id: '01HQ3V6D9A2B5C8E1F4G7H0JKM', streak: 4 });
  await manager.insert(SurvivalRun, { id: '01HQ3V8K2M7N4P6R9S0T5W1XYZ', livesLeft: 2 });
  await manager.insert(TimeTrial, { id: '01HQ3VA7T3R6Q9P2N5M8K1J4HG', secondsLeft: 45 });
}
