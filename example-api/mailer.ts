/** A service. This one prints each mail in place of sending it. */
export class Mailer {
  async send(to: string, subject: string): Promise<void> {
    console.log(`Mail to ${to}: ${subject}`);
  }
}
