// Package linear has the dense linear algebra that gonum lacks: small systems solved without allocating,
// complex ones too, linear programmes with thousands of inequalities, and matrices of numbers that know their error.
//
// A result for those is exact where the entries are and a budget of work allows. Otherwise gonum computes it
// in floating point, and its error is bounded afterwards (Rump, Acta Numerica 19, 2010).
package linear
