// Package slice has what the standard library's slices lacks.
package slice

// Map gives f of each item.
func Map[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// Indices lists 0 to n-1.
func Indices(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// Transposed gives the columns of rows that have one length.
func Transposed[Row ~[]T, T any](rows []Row) []Row {
	if len(rows) == 0 {
		return nil
	}
	return Map(Indices(len(rows[0])), func(j int) Row { return Map(rows, func(row Row) T { return row[j] }) })
}
