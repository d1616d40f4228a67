exports.named = (rows) => rows;
Object.assign(module.exports, { hidden: (rows) => rows });
