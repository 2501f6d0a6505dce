package format

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// dlxReader reads an exact cover. Its items are the elements, and its options the sets, each named by its items.
type dlxReader struct {
	relation
	needs, mosts []int64
	lastHolder   []int32 // of each item, from 1
}

func (r *reader) readDLX() (*model.Problem, error) {
	d := new(dlxReader)
	err := r.eachLine(func(number int, line string) error {
		switch {
		case line[0] == '|':
			return nil
		case d.elements.Len() == 0:
			return d.readItems(strings.Fields(line))
		}
		return d.readOption(number, strings.Fields(line))
	})
	if err != nil {
		return nil, err
	}
	if d.elements.Len() == 0 {
		return nil, errEmpty
	}
	p, err := d.build()
	p.Needs, p.Mosts = d.needs, d.mosts
	r.account.sets, r.account.elements = "options", "items"
	return p, err
}

func (d *dlxReader) readItems(words []string) error {
	need := int64(1)
	for _, word := range words {
		if word == "|" && need == 0 {
			return errors.New("expected one | among the items, found two")
		}
		if word == "|" {
			need = 0
			continue
		}
		if err := d.addItem(word, need); err != nil {
			return err
		}
	}
	d.lastHolder = make([]int32, d.elements.Len())
	return nil
}

// addItem also takes the forms 2|name, for exactly two, and 1:3|name, for one to three.
func (d *dlxReader) addItem(word string, need int64) error {
	most := int64(1)
	if limits, name, isLimited := strings.Cut(word, "|"); isLimited {
		from, to, isRange := strings.Cut(limits, ":")
		if !isRange {
			to = from
		}
		least, errLeast := strconv.ParseUint(from, 10, 31)
		greatest, errMost := strconv.ParseUint(to, 10, 31)
		if errLeast != nil || errMost != nil || least > greatest {
			return fmt.Errorf("expected an item such as a, 2|a or 1:3|a, found %s", text.Excerpt(word))
		}
		word, need, most = name, int64(least), int64(greatest)
	}
	d.needs, d.mosts = append(d.needs, need), append(d.mosts, most)
	_, err := addNew(&d.elements, "item", word)
	return err
}

func (d *dlxReader) readOption(line int, words []string) error {
	name := strings.Join(words, " ")
	if _, isTaken := d.sets.Find(name); isTaken {
		name += fmt.Sprintf(" (line %d)", line)
	}
	set, err := addNew(&d.sets, "option", name)
	for i := 0; i < len(words) && err == nil; i++ {
		switch item, isKnown := d.elements.Find(words[i]); {
		case !isKnown && strings.Contains(words[i], ":"):
			err = fmt.Errorf("expected an item, found %s, which has a colour; minic has none", text.Excerpt(words[i]))
		case !isKnown:
			err = fmt.Errorf("expected one of the items on the first line, found %s", text.Excerpt(words[i]))
		case d.lastHolder[item] == set+1:
			err = fmt.Errorf("expected each item once in an option, found %s again", text.Excerpt(words[i]))
		default:
			d.lastHolder[item] = set + 1
			err = d.add(set, int32(item))
		}
	}
	return err
}
