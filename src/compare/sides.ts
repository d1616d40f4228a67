import type { ComparedColumn } from './difference.js';
import { combineLabels, type Labels, labelValues } from './identity.js';
import { cellMatches } from './match-value.js';

const STEPS_BETWEEN_CHECKS = 4096;

/** The rows of both tables on their common columns, of which there is at least one. */
export class Sides {
  readonly expectedCount: number;
  readonly actualCount: number;
  private readonly labelsByColumn = new Map<ComparedColumn, Labels>();
  private wholeRows: Labels | undefined;
  private steps = 0;

  constructor(
    readonly columns: readonly ComparedColumn[],
    readonly checkTime: () => void = () => undefined,
  ) {
    this.expectedCount = columns[0]!.expected.length;
    this.actualCount = columns[0]!.actual.length;
  }

  /** Equal cells have equal labels. */
  labelsOf(column: ComparedColumn): Labels {
    let labels = this.labelsByColumn.get(column);
    if (!labels) {
      this.checkTime();
      this.labelsByColumn.set(column, (labels = labelValues(column)));
    }
    return labels;
  }

  /** Equal rows have equal labels. */
  get rowLabels(): Labels {
    return (this.wholeRows ??= this.columns
      .slice(1)
      .reduce((labels, column) => combineLabels(labels, this.labelsOf(column)), this.labelsOf(this.columns[0]!)));
  }

  rowMatches(expectedRow: number, actualRow: number): boolean {
    this.step();
    return this.columns.every((column) => cellMatches(column, expectedRow, actualRow));
  }

  /** Counts a unit of work, and now and then checks that there is time for more. */
  step(): void {
    if (++this.steps % STEPS_BETWEEN_CHECKS === 0) this.checkTime();
  }
}
