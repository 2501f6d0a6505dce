// Package sqlite lists the rows of the ordinary tables of an SQLite database, as its file format is documented. It
// knows
// no SQL and no index, which is why it is not a database library: those would double the size of the command.
package sqlite

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Magic is how a database starts.
const Magic = "SQLite format 3\x00"

var errDamaged = errors.New("the database is damaged, or was cut short")

// Row has the row's number, and then each column as an int64, a string, or nil for any other type.
type Row []any

// Int returns a column, or 0.
func (r Row) Int(column int) int64 {
	number, _ := r.at(column).(int64)
	return number
}

// Text returns a column, or "".
func (r Row) Text(column int) string {
	text, _ := r.at(column).(string)
	return text
}

func (r Row) at(column int) any {
	if column < len(r) {
		return r[column]
	}
	return nil
}

// cursor reads from a page. Past its end, it gives zeros and notes the fault.
type cursor struct {
	rest     []byte
	isBroken bool
}

func (c *cursor) take(count int64) []byte {
	if count < 0 || count > int64(len(c.rest)) {
		c.rest, c.isBroken = nil, true
		return nil
	}
	taken := c.rest[:count]
	c.rest = c.rest[count:]
	return taken
}

func (c *cursor) fixed(bytes int64) (number int64) {
	for _, b := range c.take(bytes) {
		number = number<<8 | int64(b)
	}
	return number
}

func (c *cursor) varint() (number int64) {
	for range 8 {
		b := c.fixed(1)
		number = number<<7 | b&0x7f
		if b < 0x80 {
			return number
		}
	}
	return number<<8 | c.fixed(1)
}

// Database is one in memory.
type Database struct {
	content          []byte
	pageSize, usable int64
	pagesLeft        int64 // to the listing at hand: in a damaged file, pages may form a ring
}

// Open checks a database's header.
func Open(content []byte) (*Database, error) {
	const headerBytes, sizeAt, reservedAt, encodingAt, utf8, leastUsable = 100, 16, 20, 56, 1, 480
	if len(content) < headerBytes {
		return nil, errDamaged
	}
	d := &Database{content: content, pageSize: int64(binary.BigEndian.Uint16(content[sizeAt:]))}
	if d.pageSize == 1 {
		d.pageSize = 1 << 16
	}
	d.usable = d.pageSize - int64(content[reservedAt])
	if d.usable < leastUsable || binary.BigEndian.Uint32(content[encodingAt:]) != utf8 {
		return nil, errors.New("expected a database in UTF-8")
	}
	return d, nil
}

// Each visits the rows of a table.
func (d *Database) Each(table string, visit func(Row) error) error {
	const kind, name, rootPage = 1, 2, 4
	var root int64
	err := d.eachFrom(1, func(row Row) error {
		if row.Text(kind) == "table" && row.Text(name) == table {
			root = row.Int(rootPage)
		}
		return nil
	})
	if err == nil && root == 0 {
		return fmt.Errorf("the database has no table %q", table)
	} else if err != nil {
		return err
	}
	return d.eachFrom(root, visit)
}

// page returns nothing for one that is not there.
func (d *Database) page(number int64) []byte {
	d.pagesLeft--
	if number < 1 || number > int64(len(d.content))/d.pageSize || d.pagesLeft < 0 {
		return nil
	}
	return d.content[(number-1)*d.pageSize:][:d.usable]
}

func (d *Database) eachFrom(root int64, visit func(Row) error) error {
	const interior, leaf, fileHeader = 5, 13, 100
	d.pagesLeft = int64(len(d.content)) / d.pageSize
	for waiting := []int64{root}; len(waiting) > 0; waiting = waiting[1:] {
		page := d.page(waiting[0])
		header := &cursor{rest: page}
		if waiting[0] == 1 {
			header.take(fileHeader)
		}
		kind, _, cells, _ := header.fixed(1), header.take(2), header.fixed(2), header.take(3)
		var last []int64
		if kind == interior {
			last = append(last, header.fixed(4))
		}
		for range cells {
			cell := &cursor{rest: page}
			cell.take(header.fixed(2))
			if kind == interior {
				waiting = append(waiting, cell.fixed(4))
			} else if row := d.rowIn(cell); !cell.isBroken && !header.isBroken && kind == leaf {
				if err := visit(row); err != nil {
					return err
				}
			}
			header.isBroken = header.isBroken || cell.isBroken
		}
		if header.isBroken || kind != interior && kind != leaf {
			return errDamaged
		}
		waiting = append(waiting, last...)
	}
	return nil
}

// payloadIn joins the part of a record that is in its cell with that on further pages.
func (d *Database) payloadIn(cell *cursor, size int64) []byte {
	most, least := d.usable-35, (d.usable-12)*32/255-23
	if size <= most {
		return cell.take(size)
	}
	local := least + (size-least)%(d.usable-4)
	if local > most {
		local = least
	}
	payload := append([]byte{}, cell.take(local)...)
	for next := cell.fixed(4); int64(len(payload)) < size && !cell.isBroken; {
		more := &cursor{rest: d.page(next)}
		next = more.fixed(4)
		payload = append(payload, more.take(min(size-int64(len(payload)), d.usable-4))...)
		cell.isBroken = more.isBroken
	}
	return payload
}

func (d *Database) rowIn(cell *cursor) Row {
	const float, zero, one, firstBlob = 7, 8, 9, 12
	size, row := cell.varint(), Row{cell.varint()}
	payload := d.payloadIn(cell, size)
	types, values := &cursor{rest: payload}, &cursor{rest: payload}
	values.take(types.varint())
	for end := len(values.rest); len(types.rest) > end && !values.isBroken; {
		switch kind := types.varint(); {
		case kind >= 1 && kind < float:
			bytes := []int64{1, 2, 3, 4, 6, 8}[kind-1]
			row = append(row, values.fixed(bytes)<<(64-8*bytes)>>(64-8*bytes))
		case kind == zero || kind == one:
			row = append(row, kind-zero)
		case kind >= firstBlob:
			row = append(row, string(values.take((kind-firstBlob)/2)))
		case kind == float:
			values.take(8)
			fallthrough
		default:
			row = append(row, nil)
		}
	}
	cell.isBroken = cell.isBroken || types.isBroken || values.isBroken
	return row
}
