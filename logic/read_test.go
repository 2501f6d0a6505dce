package logic

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"
)

func TestPLAs(t *testing.T) {
	for pla, want := range map[string]string{
		".i 3 / .o 1 / .type fr / 011 1 / 010 0":         "--1 1",
		".i 2 / .o 1 / 01 -":                             "",
		".i 1 / .o 2 / 0 10 / 1 10":                      "- 10",
		".i 2 / .o 2 / .type fr / 11 1~ / 01 ~1 / 00 00": "-1 11",
		".i 2 / .o 1 / .phase 0 / 1- 1 / -1 1":           "00 1",
		".i 2 / .o 1 / 11 4 / 10 2":                      "1- 1",
		".mv 3 1 3 1 / 1 100 1 / 1 010 1":                "1 110 1",
		".i 1 / .o 1 / .type fr / 1 1 / 0 3":             "1 1", // espresso reads 3 as 0, though its manual says ~
		".i 1 / .o 1 / .type fr / 1 1 / 0 ~":             "- 1",
		".i 2 / .o 1 / .type f / 11 1 / 10 -":            "11 1",
		".i 2 / .o 1 / 1- 1 / 1- -":                      "",
		".i 2 / .o 1 / .type r / 02 0":                   "1- 1",
		".i 0 / .o 2 / 01":                               "01",

		"title / .I 2 .o 1 # sizes / .p 2 / 1 / \t1|1 / # a remark / 10 1 # another / .END / # done": "1- 1",
		".i 2 / .o 1 / 11 1  10 1":                  "1- 1",
		".i 2 / .o 2 / .ilb a / b / .ob f / 11 10":  "11 10",
		"\ufeff.i 2\r\n.o 1\r\n11\u00a01\r10 1\r\n": "1- 1",
	} {
		got := mustSolve(t, parse(t, pla), "table")
		if cubes := strings.Join(got.Cubes(), ","); cubes != want {
			t.Errorf("%s: got %q, want %q", pla, cubes, want)
		}
		var written strings.Builder
		if err := got.WritePLA(&written); err != nil {
			t.Fatal(err)
		}
		if again := mustSolve(t, parse(t, written.String()), "table"); strings.Join(again.Cubes(), ",") != want {
			t.Errorf("%s: what was written reads back as %q", pla, again.Cubes())
		}
	}
}

func TestWarnings(t *testing.T) {
	for pla, want := range map[string]string{
		"adder / .i 1 / .o 1":          `line 1: "adder" was taken for a title`,
		".i 1 / .o 1 / .p 2 / 1 1":     ".p says 2 rows, and there are 1",
		".i 1 / .o 2 / .ob f1 / 1 10":  "line 3: expected 2 names, found 1; the rest are numbered",
		".i 1 / .o 1 / .ilb \xe9 / .e": "line 3 is not UTF-8, and was read as Windows-1252",
		".i 1 / .o 1 / .p 1 / 1 1":     "",
	} {
		if got := strings.Join(parse(t, pla).Warnings(), "\n"); got != want {
			t.Errorf("%s: got %q, want %q", pla, got, want)
		}
	}
}

var badPLAs = map[string]string{
	".i 2 / .o 1 / .type fr / 1- 1 / 11 0":  "line 5: the on-set and the off-set overlap at 11, for output f: line 4",
	".i 2 / .o 1 / .type fdr / 11 0 / 1- -": "line 5: the don't-care set and the off-set overlap at 11",
	".i 2 / .o 1 / 11 1 / 1x 1":             `line 4: expected one of - 0 1 2 as character 2 of the row, found "x"`,
	".i 2 / .o 1 / 11 5":                    "line 3: expected one of 0 1 - ~ 2 3 4 as character 3",
	".mv 2 0 2 1 / 1- 1":                    "line 2: expected one of 0 1 as character 2",
	".i 2 / .o 1 / 1 1 / 11 1 / 1 1 1 1": "line 3: expected a row of 3 characters, found a shorter one: it would " +
		"end inside line 4",
	".i 2 / .o 1 / 111 1 / 0 1": "line 3: expected a row of 3 characters, found a longer one",
	".i 2 / .o 1 / 11 1 / 1": "line 4: expected a row of 3 characters, found 1 and then the " +
		"end of the file",
	".i 2 / .o 1 / 11 / .e":          "line 3: expected a row of 3 characters, found 2 and then a directive",
	".i 2 / .o 1 / .e / 11 1":        "line 4: expected nothing after the end",
	".i 2 / .o 1 / .pair 1 (0 1)":    `line 3: ".pair": this directive is not supported`,
	".kiss":                          `line 1: ".kiss": this directive is not supported`,
	".mv 2 0 -4 1":                   "symbolic variables",
	".mv 3 1 2":                      "expected the size of variable 2",
	"11 1 / .i 2 / .o 1":             "line 1: expected .i and .o, or .mv, before the rows",
	".i 2 / 11 1":                    "line 2: expected .i and .o",
	"":                               "found the end of the file",
	".i 4000000000":                  "expected the number of inputs, from 0 to 10000",
	".i 2 / .o 0":                    "line 2: \".o\": expected the number of outputs",
	".i 2 / .i 3":                    "line 2: \".i\": this was already given",
	".i 1 / .o 1 / 1 1 / .type fr":   "line 4: \".type\": expected it before the first row",
	".i 1 / .o 1 / .type x":          "expected f, r, fd",
	".i 1 / .o 2 / .phase 0":         "expected a 0 or 1 for each of 2 outputs",
	".ilb a":                         "expected .i and .o, or .mv, before it",
	".i 1 / .o 1 / .ilb a b":         `line 3: ".ilb": expected the end of the line, found "b"`,
	".i 2 / .o 1 / .ilb a a":         `found "a" twice`,
	".i 1 / .o 1 / .ilb a\x1b[2J":    "no blank or control character",
	".i 1 / .o 1 / .label var=0 a b": "expected var=N, with N from 1 to 1",
}

func TestBadPLAs(t *testing.T) {
	for pla, want := range badPLAs {
		_, err := ReadPLA(t.Context(), strings.NewReader(strings.ReplaceAll(pla, " / ", "\n")))
		if _, ok := errors.AsType[*ReadError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", pla, err, want)
		}
	}
}

func TestEquations(t *testing.T) {
	for pla, want := range map[string]string{
		".i 2 / .o 1 / .ilb b a / 10 1":                       "f = b & !a;\n",
		".i 2 / .o 1 / .phase 0 / 1- 1 / -1 1":                "f = !(!x0 & !x1);\n",
		".i 3 / .o 3 / 11- 110 / --0 110 / --- 010":           "f0 = (x0 & x1) | !x2;\nf1 = 1;\nf2 = 0;\n",
		".i 2 / .o 1 / .ilb f a|b / 11 1":                     "f_ = f & \"a|b\";\n",
		".mv 3 1 3 1 / .label var=1 red green blue / 1 110 1": "f = x0 & (red | green);\n",
	} {
		var got strings.Builder
		if err := mustSolve(t, parse(t, pla), "table").WriteEquations(&got); err != nil || got.String() != want {
			t.Errorf("%s: got %q, %v; want %q", pla, &got, err, want)
		}
	}
}

func TestVerilogNames(t *testing.T) {
	var got strings.Builder
	err := mustSolve(t, parse(t, ".i 4 / .o 1 / .ilb wire a<0> é è / .phase 0 / 0--- 1 / -1-- 1"),
		"table").WriteVerilog(&got, "9sym")
	want := "module \\9sym (\\wire , \\a<0> , _, __, f);\n  input \\wire , \\a<0> , _, __;\n  output f;\n" +
		"  assign f = ~(\\wire  & ~\\a<0> );\nendmodule\n"
	if err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, &got)
	}
}

func FuzzPLA(f *testing.F) {
	for pla := range badPLAs {
		f.Add([]byte(strings.ReplaceAll(pla, " / ", "\n")))
	}
	f.Add([]byte(".mv 4 2 3 2\n.ilb a b\n.label var=2 p q r\n.ob f g\n.type fr\n.phase 01\n1- 110 10\n0- 011 0~\n.e\n"))
	f.Add([]byte(".i 3\n.o 2\n.type dr\n1-0 0-\n011 -0\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		function, err := ReadPLA(ctx, bytes.NewReader(data))
		if err != nil {
			if _, ok := errors.AsType[*ReadError](err); !ok {
				t.Fatalf("an error of type %T", err)
			}
			return
		}
		result, err := Solve(ctx, function, Options{Threads: 1})
		var written bytes.Buffer
		if err := errors.Join(err, result.WritePLA(&written)); err != nil {
			t.Fatal(err)
		}
		again, err := ReadPLA(t.Context(), &written)
		if err != nil || len(again.on) != result.Terms() {
			t.Fatalf("%q does not read back: %v", result.Cubes(), err)
		}
	})
}
