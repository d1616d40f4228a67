// Imported once. The build would otherwise number each file's copy (Given2), and editors look for the plain names.
export { Given, Then, When } from '@cucumber/cucumber';
