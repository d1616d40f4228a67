import { debuglog } from 'node:util';
import type { Sql } from '../../sql/compose.js';
import type { TableDefinition } from '../../sql/definition.js';
import type { Span } from '../../sql/source.js';
import type { Plan } from '../../sql/spark/bind/statement.js';
import type { Environment, StoredColumn } from '../../sql/spark/environment.js';
import type { Translation } from '../../sql/spark/translate.js';
import { type Constant, NULL, sparkType, storedType } from '../../sql/spark/types.js';
import type { Statement } from '../../sql/statements.js';
import type { TableName } from '../../sql/table-name.js';
import { printTableName } from '../../sql/table-name.js';
import { findColumn } from '../../table/columns.js';
import type { Table } from '../../table/table.js';
import type { DataType, Schema, Value } from '../../table/types.js';
import { UTC } from '../../table/zone.js';
import { FramespecError } from '../../text/error.js';
import { foldName } from '../../text/names.js';
import { DuckDbEngine } from '../duckdb/engine.js';
import { callSql } from '../duckdb/functions.js';
import { literal, sqlType } from '../duckdb/literal.js';
import type { BulkFile, Engine, EngineHost, Spelling } from '../engine.js';
import { hasRule } from '../spark/defaults.js';
import { DefinedTables } from '../spark/defined-tables.js';
import { effectsOf } from '../spark/effects.js';
import { qualifiedName, SPARK_SPELLING } from '../spark/spelling.js';
import { Catalog, storedName } from './catalog.js';
import { explain } from './errors.js';
import { byPosition, present, withDistinctNames } from './results.js';

type Rows = Extract<Plan, { kind: 'query' }>;

const debug = debuglog('framespec');

/** The embedded engine as Spark: all SQL, ours too, is Spark's, and is translated for DuckDB or refused. */
export class SparkDialectEngine implements Engine {
  readonly spelling: Spelling = SPARK_SPELLING;
  private readonly duckdb = new DuckDbEngine();
  private readonly catalog = new Catalog();
  private readonly parameters = new Map<string, () => Constant>();
  private readonly defined = new DefinedTables({
    reference: qualifiedName,
    query: (query) => this.query(query),
    queryFor: async (rows) => {
      const name = this.catalog.ownName();
      await this.put(name, rows);
      return `select * from ${qualifiedName(name)}`;
    },
  });
  private zone = UTC;
  private clock: bigint | undefined;

  constructor(
    private readonly host: EngineHost,
    private readonly onTranslation = ({ plan }: Translation): void => debug('%s', 'sql' in plan ? plan.sql : plan.kind),
  ) {}

  setTimeZone(zone: string): void {
    this.zone = zone;
  }

  freezeClock(instant: bigint): void {
    this.clock = instant;
  }

  setParameter(name: string, value: Value, type: DataType): void {
    const constant = (): Constant => {
      const own = value === null ? NULL : sparkType(type);
      return { type: own, value: own.kind === 'Decimal' ? String(value) : value };
    };
    this.parameters.set(foldName(name), constant);
  }

  async put(name: TableName, given: Table, definition?: TableDefinition): Promise<void> {
    this.defined.note(name, definition);
    const rows = definition ? await this.defined.complete(name, given, definition.columns, true) : given;
    await this.duckdb.put(storedName(name), byPosition(rows));
    const ruled = (column: string): Partial<StoredColumn> => {
      const defined = definition && findColumn(definition.columns, column);
      return defined && hasRule(defined) ? { definedRule: defined.computed ? 'computed' : 'default' } : {};
    };
    this.noteTable(
      name,
      rows.columns.map((column) => ({ name: column.name, stored: column.type, ...ruled(column.name) })),
    );
  }

  async append(name: TableName, rows: Table): Promise<void> {
    const table = this.catalog.find(name);
    if (table?.kind !== 'table')
      throw new FramespecError('Rows cannot be added to a view. Add them to a table that it reads.');
    const hasDefaults = table.columns.some(
      (column) => column.default ?? (column.type && column.type.kind !== column.stored.kind),
    );
    if (hasDefaults) {
      const source = this.catalog.ownName();
      await this.put(source, rows);
      return this.change([`insert into ${qualifiedName(name)} by name select * from ${qualifiedName(source)}`]);
    }
    const schema: Schema = table.columns.map((column) => ({ name: column.name, type: column.stored }));
    await this.duckdb.append(storedName(name), byPosition(await this.defined.complete(name, rows, schema, false)));
  }

  async execute(statement: Statement): Promise<void> {
    await this.change(
      statement.verb === 'insert' ? await this.defined.withDefaults(statement, effectsOf(statement)) : [statement],
    );
  }

  store(query: Statement | Sql, into: TableName, limit: number): Promise<Table> {
    return this.run('verb' in query ? [query] : query, async (plan) => {
      const fields = withDistinctNames(rowsOf(plan).columns());
      const columns = fields.map((field) => ({ ...field, stored: storedType(field.type) }));
      const head = await this.write(into, rowsOf(plan).sql, columns, limit);
      this.defined.note(into);
      return present(head, fields, this.zone);
    });
  }

  query(query: Sql): Promise<Table> {
    return this.run(query, async (plan) => {
      const fields = withDistinctNames(rowsOf(plan).columns());
      return present(await this.duckdb.query([rowsOf(plan).sql]), fields, this.zone);
    });
  }

  async scan(file: BulkFile): Promise<string> {
    const [name, query] = [this.catalog.ownName(), await this.duckdb.scan(file)];
    const { columns } = await this.duckdb.query([`${query} limit 0`]);
    this.catalog.note(name, {
      kind: 'table',
      sql: `(${query})`,
      columns: columns.map((column) => ({ name: column.name, stored: column.type })),
    });
    return `select * from ${qualifiedName(name)}`;
  }

  tables(): Promise<TableName[]> {
    return Promise.resolve(this.catalog.names);
  }

  cancel(): void {
    this.duckdb.cancel();
  }

  close(): Promise<void> {
    return this.duckdb.close();
  }

  private change(sql: Sql): Promise<void> {
    return this.run(sql, async (plan) => {
      // A query that goes nowhere is still worked out, since it may fail.
      if (plan.kind === 'query') await this.duckdb.store([plan.sql], ['unused result'], 0);
      if (plan.kind === 'table') await this.write(plan.name, plan.sql, plan.columns, 0);
      if (plan.kind === 'view') this.catalog.note(plan.name, plan.view);
      if (plan.kind === 'drop') this.catalog.forget(plan.name);
      if (plan.kind === 'drop' || (plan.kind === 'table' && plan.isNew)) this.defined.note(plan.name);
    });
  }

  private async write(name: TableName, query: string, columns: readonly StoredColumn[], limit: number): Promise<Table> {
    const head = await this.duckdb.store(
      [`from (${query}) result(${columns.map((_, i) => `c${i}`).join()})`],
      storedName(name),
      limit,
    );
    this.noteTable(name, columns);
    return head;
  }

  private noteTable(name: TableName, columns: readonly StoredColumn[]): void {
    this.catalog.note(name, { kind: 'table', sql: this.duckdb.spelling.table(storedName(name)), columns });
  }

  private async run<T>(sql: Sql, carryOut: (plan: Plan) => Promise<T>): Promise<T> {
    try {
      const { translate } = await import('../../sql/spark/translate.js');
      const translation = await translate(sql, this.environment());
      const { plan, functions } = translation;
      this.onTranslation(translation);
      const { millisLeft } = this.host;
      await this.duckdb.provide(
        functions.map(({ id, type, apply }) => ({ id, type, apply: (rows) => apply(rows, millisLeft()) })),
      );
      return await carryOut(plan);
    } catch (error) {
      debug('%s', error);
      throw explain(
        error,
        sql.find((piece): piece is Span => typeof piece !== 'string'),
      );
    }
  }

  private environment(): Environment {
    const now = this.clock ?? BigInt(Date.now()) * 1000n;
    return {
      target: { literal, sqlType, call: callSql },
      zone: this.zone,
      now: () => now,
      parameter: (name) => this.parameters.get(foldName(name))?.(),
      relation: (name) => this.catalog.find(name),
      parameterNames: () => [...this.parameters.keys()],
      relationNames: () => this.catalog.names.map(printTableName),
    };
  }
}

function rowsOf(plan: Plan): Rows {
  if (plan.kind === 'query') return plan;
  throw new FramespecError('On Spark, a statement that writes gives no rows. Follow it with a SELECT.');
}
