globalThis.shout = function (row) {
  return row.word.toUpperCase();
};
