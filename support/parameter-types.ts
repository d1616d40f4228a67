import { defineParameterType } from '@cucumber/cucumber';

// The names are unusual so that they cannot clash with a suite's own, and none is offered in snippets.

defineParameterType({
  name: 'tableCount',
  regexp: /"\d+(?:[,_]\d\d\d)*"|'\d+(?:[,_]\d\d\d)*'|\d+(?:[,_]\d\d\d)*/,
  transformer: (text: string) => Number(text.replace(/\D/g, '')),
  useForSnippets: false,
});

defineParameterType({
  name: 'tableAggregate',
  regexp: /sum|min|max|average/,
  transformer: (text: string) => text,
  useForSnippets: false,
});

defineParameterType({
  name: 'valueComparison',
  regexp: /is greater than|is at least|is less than|is at most|is one of|is not|is|contains/,
  transformer: (text: string) => text,
  useForSnippets: false,
});

defineParameterType({
  name: 'nullComparison',
  regexp: /is not null|is null|is not NULL|is NULL/,
  transformer: (text: string) => text.toLowerCase(),
  useForSnippets: false,
});

defineParameterType({
  name: 'joinKind',
  regexp: /inner|left|right|full|anti/,
  transformer: (text: string) => text,
  useForSnippets: false,
});

defineParameterType({
  name: 'pythonLibrary',
  regexp: /pandas|Polars|PySpark|Pandas|polars|pyspark/,
  transformer: (text: string) => text.toLowerCase(),
  useForSnippets: false,
});
