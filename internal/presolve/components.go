package presolve

import "github.com/minic-solver/minic/internal/matrix"

// Component is a part of a matrix that shares no row or column with the rest.
type Component struct {
	Matrix     *matrix.Matrix
	Rows, Cols []int32 // the whole's numbers, ascending
}

// Split returns the connected components of m. A column with no rows is in none.
func Split(m *matrix.Matrix) []Component {
	const unseen = -1
	rowPart, colPart := matrix.Invert(nil, nil, m.NumRows()), matrix.Invert(nil, nil, m.NumCols())
	var parts int32
	var pending []int32
	for first := range rowPart {
		if rowPart[first] != unseen {
			continue
		}
		rowPart[first] = parts
		for pending = append(pending, int32(first)); len(pending) > 0; {
			row := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			for _, col := range m.Rows.At(row) {
				if colPart[col] != unseen {
					continue
				}
				colPart[col] = parts
				for _, neighbour := range m.Cols.At(col) {
					if rowPart[neighbour] == unseen {
						rowPart[neighbour] = parts
						pending = append(pending, neighbour)
					}
				}
			}
		}
		parts++
	}

	components := make([]Component, parts)
	for col, part := range colPart {
		if part != unseen {
			components[part].Cols = append(components[part].Cols, int32(col))
		}
	}
	newRow := make([]int32, m.NumRows())
	for row, part := range rowPart {
		newRow[row] = int32(len(components[part].Rows))
		components[part].Rows = append(components[part].Rows, int32(row))
	}
	if parts == 1 && len(components[0].Cols) == m.NumCols() {
		components[0].Matrix = m
		return components
	}
	for part := range components {
		components[part].Matrix = new(matrix.Matrix)
		m.SubInto(components[part].Matrix, newRow, len(components[part].Rows), components[part].Cols)
	}
	return components
}
