// Gives Cucumber the sentences that `npx framespec steps` lists.
import 'framespec/steps';
