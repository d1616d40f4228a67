import { Before, defineParameterType, Given, Then, When } from '@cucumber/cucumber';
// In your project: from 'framespec/steps'
import type { FramespecWorld } from '../../../steps/index.js';

interface Customer {
  customer_id: number;
  email: string;
}

const PERSONAS: Record<string, Customer> = {
  Bruno: { customer_id: 1, email: 'bruno@example.com' },
  Rhea: { customer_id: 2, email: 'rhea@example.com' },
  Otto: { customer_id: 3, email: 'otto@example.com' },
};

defineParameterType({
  name: 'customer',
  regexp: new RegExp(Object.keys(PERSONAS).join('|')),
  transformer: (name: string) => PERSONAS[name],
});

Before('@bookshop', async function (this: FramespecWorld) {
  await this.session.create('customers', '| customer_id:Int | email:String |');
  await this.session.create('purchases', '| customer_id:Int | title:String | day:Date |');
});

async function openAccount({ session }: FramespecWorld, customer: Customer): Promise<void> {
  await session.append('customers', [customer]);
  await session.removeDuplicates('customers', { into: 'customers' });
}

Given('{customer} has an account', function (this: FramespecWorld, customer: Customer) {
  return openAccount(this, customer);
});

Given(
  '{customer} bought {string} on {word}',
  async function (this: FramespecWorld, customer: Customer, title: string, day: string) {
    await openAccount(this, customer);
    await this.session.append('purchases', [{ customer_id: customer.customer_id, title, day }]);
  },
);

// Danfo's first load can outlast Cucumber's five seconds on a busy machine. The session has its own limit.
When('the review mailing is prepared', { timeout: -1 }, function (this: FramespecWorld) {
  return this.session.transform('mailing.ts#reviewMailing', {
    library: 'danfo',
    on: ['customers', 'purchases'],
    into: 'mails',
  });
});

Then('nobody gets a mail', function (this: FramespecWorld) {
  return this.session.check.rowCount('mails', 0);
});

Then('only {customer} gets a mail', function (this: FramespecWorld, { email }: Customer) {
  return this.session.check.contains('mails', [{ email }], { ignoreOtherColumns: true });
});

Then('{customer} is asked about {string}', function (this: FramespecWorld, { email }: Customer, title: string) {
  return this.session.check.includes('mails', [{ email, title }]);
});

Then('nobody gets two mails', function (this: FramespecWorld) {
  return this.session.check.unique('mails', 'email');
});
