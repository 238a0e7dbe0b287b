// The weights of a search. The manual's pages come before the names of the references, unless the
// query is such a name in full.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: -10,
  objPrio: {},
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score: ([page, , , , score]) => (/^(cpp|python)\//.test(page) ? score - 4 : score),
};
