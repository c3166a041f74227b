// Few rows with many NULLs, under the relations that criteria cross.
import * as orm from 'typeorm';
import { Column, Entity, ManyToOne, PrimaryColumn, type DataSource } from 'typeorm';

const nullable = true;
const byOrgAndNumber = () =>
  orm.JoinColumn([
    { name: 'org', referencedColumnName: 'org' },
    { name: 'teamNo', referencedColumnName: 'no' },
  ]);

@Entity()
class Team {
  @PrimaryColumn('int') org: number;
  @PrimaryColumn('int') no: number;
  @Column('varchar', { nullable }) name: string;
}

@Entity()
class Person {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { nullable }) name: string;
  @orm.DeleteDateColumn() deletedAt: Date;
  @ManyToOne(() => Team) team: Team;
}

@Entity()
class Label {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { nullable }) name: string;
}

class Address {
  @Column('varchar', { nullable }) city: string;
  @Column('int', { nullable }) floor: number;
}

const inCents = { to: (n) => n && n * 100, from: (n) => n && n / 100 };

@Entity()
export class Envelope {
  @PrimaryColumn('int') id: number;
  @Column('uuid', { nullable }) uuid: string;
  @Column('int', { nullable }) size: number;
  @Column('varchar', { nullable }) title: string;
  @Column({ type: Boolean, nullable }) sealed: boolean;
  @Column({ type: Date, nullable }) sentAt: Date;
  @Column('int', { nullable, transformer: inCents }) price: number;
  @Column(() => Address) address: Address;
  @Column('int', { nullable }) org: number;
  @Column('int', { nullable }) teamNo: number;
  @ManyToOne(() => Team) @byOrgAndNumber() team: Team;
  @ManyToOne(() => Person) sender: Person;
  @orm.OneToMany(() => Recipient, (recipient) => recipient.envelope) recipients: Recipient[];
  @orm.ManyToMany(() => Label) @orm.JoinTable() labels: Label[];
}

@Entity()
export class Recipient {
  @PrimaryColumn('int') id: number;
  @Column('int', { nullable }) token: number;
  @Column('varchar', { nullable }) email: string;
  @orm.DeleteDateColumn() deletedAt: Date;
  @ManyToOne(() => Envelope, (envelope) => envelope.recipients) envelope: Envelope;
  @ManyToOne(() => Person) person: Person;
}

export const entities = [Team, Person, Label, Envelope, Recipient];
export const uuids = [...'0123456789abc'].map(
  (digit) => `0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5${digit}`,
);

export async function seed({ manager }: DataSource): Promise<void> {
  // Cycles of unlike lengths, so that the rows have the values in many combinations.
  const cycle = (n: number, ...values) => values[n % values.length];
  const day = (n: number) => n && new Date(Date.UTC(2024, 2, n));
  const reference = (id: number) => id && { id };

  const teams = [
    { org: 7, no: 1, name: 'a' },
    { org: 7, no: 2, name: null },
    { org: 8, no: 1, name: 'ab' },
    { org: 8, no: 2, name: 'b' },
  ];
  await manager.insert(Team, teams);
  await manager.insert(Person, [
    { id: 1, name: 'a', team: teams[0] },
    { id: 2, name: 'ab' },
    { id: 3, name: 'b', team: teams[2], deletedAt: day(1) },
    { id: 4, name: null, team: teams[3] },
  ]);
  await manager.insert(
    Label,
    ['a', 'ab', null].map((name, index) => ({ id: index + 1, name })),
  );
  for (let id = 1; id <= 12; id++) {
    await manager.insert(Envelope, {
      id,
      uuid: id % 7 ? uuids[id - 1] : null,
      size: cycle(id, 1, 2, 3, null),
      title: cycle(id, 'a', 'ab', 'b', null, 'c'),
      sealed: cycle(id, true, false, null),
      sentAt: day(cycle(id, 1, 2, null, 3, 2)),
      price: cycle(id, 1, null, 2, 3, 4, 5, 6),
      address: { city: cycle(id, 'a', null, 'b'), floor: cycle(id, 1, 2, 4, 5, null, 3, 6) },
      org: cycle(id, 7, 8, 7, 8, null),
      teamNo: cycle(id, 1, null, 2),
      sender: reference(cycle(id, 1, 2, 3, 4, null, 1, null)),
    });
    const labels = cycle(id, [], [1], [1, 2], [3], [2, 3]);
    await manager.createQueryBuilder().relation(Envelope, 'labels').of(id).add(labels);
  }
  for (let id = 1; id <= 14; id++) {
    await manager.insert(Recipient, {
      id,
      token: cycle(id, 1, 2, 3, null, 4),
      email: cycle(id, 'a', 'ab', 'b', null),
      deletedAt: id % 6 ? null : day(1),
      envelope: { id: cycle(id, 1, 2, 3, 4, 1, 6, 8) },
      person: reference(cycle(id, 1, 2, 3, null, 4, 2)),
    });
  }
}
