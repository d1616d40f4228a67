import { createRequire } from 'node:module';
import type * as SheetJs from '@e965/xlsx';
import type * as Csv from 'csv-parse/sync';
import type * as Zip from 'fflate';
import type Iconv from 'iconv-lite';
import type * as Json from 'jsonc-parser';

// Each is loaded by the first file that needs it.
const require = createRequire(import.meta.url);

export const csvLibrary = (): typeof Csv => require('csv-parse/sync') as typeof Csv;
export const encodingLibrary = (): typeof Iconv => require('iconv-lite') as typeof Iconv;
export const jsonLibrary = (): typeof Json => require('jsonc-parser') as typeof Json;
export const workbookLibrary = (): typeof SheetJs => require('@e965/xlsx') as typeof SheetJs;
export const zipLibrary = (): typeof Zip => require('fflate') as typeof Zip;
