import type { EntityManager } from 'typeorm';
import { User } from '../entities/blog.js';
import { Project, Role, Seat, Team } from '../entities/teams.js';

export async function seedTeams(manager: EntityManager): Promise<void> {
  async function found(name: string, project: string, roles: Record<string, Role>): Promise<void> {
    const { id: teamId } = await manager.save(Team, { name });
    await manager.insert(Project, { teamId, name: project });
    for (const [handle, role] of Object.entries(roles)) {
      const user = await manager.findOneBy(User, { handle });
      if (user) await manager.insert(Seat, { teamId, userId: user.id, role });
    }
  }

  await found('Engines', 'Bernoulli numbers', { ada: Role.OWNER, grace: Role.VIEWER });
  await found('Compilers', 'A linker', { grace: Role.EDITOR });
}
