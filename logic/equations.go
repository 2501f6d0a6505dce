package logic

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// notation is a way to write expressions.
type notation struct {
	not, zero, one string
	spell          func(name string) string
}

// operators join the literals of a term, and the terms of an output.
type operators struct{ inner, ofNoFactor, outer, ofNoTerm string }

func (f *Function) operators(n notation) operators {
	if f.asClauses {
		return operators{" | ", n.zero, " & ", n.one}
	}
	return operators{" & ", n.one, " | ", n.zero}
}

// WriteEquations writes an equation for each output, such as "f = (a & !b) | c;".
// Each value of an input that is not binary is a signal of its own.
func (s Sum) WriteEquations(out io.Writer) error {
	return s.write(out, func(out io.Writer) {
		n := notation{not: "!", zero: "0", one: "1", spell: equationName}
		signals := s.function.signals(n)
		for output := range s.function.space.Outputs {
			fmt.Fprintln(out, s.equation(output, s.products(output, n, signals), n, signals))
		}
	})
}

// termsPerWire cuts a long sum into parts. ABC reads no expression of more than 64 KiB.
const termsPerWire = 64

// WriteVerilog writes the sum as a Verilog module with the given name. An input that is not binary is one-hot.
func (s Sum) WriteVerilog(out io.Writer, module string) error {
	return s.write(out, func(out io.Writer) {
		n, space := notation{not: "~", zero: "1'b0", one: "1'b1", spell: verilogName}, s.function.space
		signals := s.function.signals(n)
		inputs := slices.DeleteFunc(slices.Clone(signals[:space.OutputBit(0)]),
			func(name string) bool { return name == "" })
		outputs := signals[space.OutputBit(0):]
		fmt.Fprintf(out, "module %s(%s);\n", verilogName(module), strings.Join(slices.Concat(inputs, outputs), ", "))
		if len(inputs) > 0 {
			fmt.Fprintf(out, "  input %s;\n", strings.Join(inputs, ", "))
		}
		fmt.Fprintf(out, "  output %s;\n", strings.Join(outputs, ", "))
		wires := 0
		for output := range outputs {
			products := s.products(output, n, signals)
			if len(products) > termsPerWire {
				var parts []string
				for part := range slices.Chunk(products, termsPerWire) {
					wire := fmt.Sprint("part", wires)
					for wires++; slices.Contains(signals, wire); {
						wire += "_"
					}
					fmt.Fprintf(out, "  wire %s;\n  assign %[1]s = %s;\n", wire,
						strings.Join(part, s.function.operators(n).outer))
					parts = append(parts, wire)
				}
				products = parts
			}
			fmt.Fprintln(out, "  assign", s.equation(output, products, n, signals))
		}
		fmt.Fprintln(out, "endmodule")
	})
}

func (f *Function) outputName(output int) string {
	switch names := f.valueNames[f.space.Inputs]; {
	case names != nil:
		return names[output]
	case f.space.Outputs == 1:
		return "f"
	}
	return fmt.Sprint("f", output)
}

// signals returns a different name for each bit that is a signal, and "" for the others.
func (f *Function) signals(n notation) []string {
	s := f.space
	signals, taken := make([]string, s.OutputBit(s.Outputs)), map[string]bool{}
	name := func(bit int, name string) {
		for taken[n.spell(name)] {
			name += "_"
		}
		signals[bit], taken[n.spell(name)] = n.spell(name), true
	}
	for input := range s.Binary {
		if f.inputNames != nil {
			name(2*input+1, f.inputNames[input])
		} else {
			name(2*input+1, fmt.Sprint("x", input))
		}
	}
	for input := s.Binary; input < s.Inputs; input++ {
		first, end := s.Bits(input)
		for value := range end - first {
			if names := f.valueNames[input]; names != nil {
				name(first+value, names[value])
			} else {
				name(first+value, fmt.Sprint("x", input, "_", value))
			}
		}
	}
	for output := range s.Outputs {
		name(s.OutputBit(output), f.outputName(output))
	}
	return signals
}

// products returns the terms of an output, ready to be joined.
func (s Sum) products(output int, n notation, signals []string) []string {
	space := s.function.space
	var products [][]string
	for _, term := range s.terms {
		if term.Has(space.OutputBit(output)) {
			products = append(products, s.function.factors(term, n, signals))
		}
	}
	terms, o := make([]string, len(products)), s.function.operators(n)
	for i, product := range products {
		terms[i] = join(product, o.inner, o.ofNoFactor, len(products) > 1)
	}
	return terms
}

func (s Sum) equation(output int, products []string, n notation, signals []string) string {
	o := s.function.operators(n)
	sum := join(products, o.outer, o.ofNoTerm, false)
	if s.function.isComplemented(output) && !s.function.asClauses {
		sum = n.not + "(" + sum + ")"
	}
	return signals[s.function.space.OutputBit(output)] + " = " + sum + ";"
}

func (f *Function) factors(term cube.Cube, n notation, signals []string) (factors []string) {
	space := f.space
	for input := range space.Inputs {
		first, end := space.Bits(input)
		switch {
		case space.IsFree(term, input):
		case input < space.Binary && term.Has(first) != f.asClauses:
			factors = append(factors, n.not+signals[first+1])
		case input < space.Binary:
			factors = append(factors, signals[first+1])
		default:
			var values []string
			for bit := first; bit < end; bit++ {
				if term.Has(bit) {
					values = append(values, signals[bit])
				}
			}
			factors = append(factors, join(values, " | ", n.zero, true))
		}
	}
	return factors
}

func join(operands []string, operator, ifNone string, bracket bool) string {
	switch joined := strings.Join(operands, operator); {
	case len(operands) == 0:
		return ifNone
	case len(operands) > 1 && bracket:
		return "(" + joined + ")"
	default:
		return joined
	}
}

var plainName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + namePattern + `$`) })

// equationName quotes a name that could be taken for an expression or a constant.
func equationName(name string) string {
	if _, isWord := spellings[strings.ToLower(name)]; isWord || !plainName().MatchString(name) {
		return text.InQuotes(name)
	}
	return name
}

// verilogName escapes a name that is not a plain identifier. What is not visible ASCII becomes an underscore.
func verilogName(name string) string {
	name = strings.Map(func(c rune) rune {
		if c <= ' ' || c > '~' {
			return '_'
		}
		return c
	}, cmp.Or(name, "_"))
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	if strings.Trim(name[:1], letters) != "" || strings.Trim(name, letters+"0123456789$") != "" ||
		strings.Contains(verilogKeywords, " "+name+" ") {
		return `\` + name + " "
	}
	return name
}

// verilogKeywords are those of Verilog 2005 and SystemVerilog 2017, and a few that Icarus Verilog adds.
const verilogKeywords = " always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config " +
	"deassign default" +
	" defparam design disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive " +
	"endspecify endtable" +
	" endtask event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include " +
	"initial inout input" +
	" instance integer join large liblist library localparam macromodule medium module nand negedge nmos nor " +
	"noshowcancelled not" +
	" notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup pulsestyle_ondetect " +
	"pulsestyle_onevent" +
	" rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed " +
	"small specify" +
	" specparam strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior " +
	"trireg unsigned" +
	" use uwire vectored wait wand weak0 weak1 while wire wor xnor xor" +
	" accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit break byte " +
	"chandle checker class" +
	" clocking const constraint context continue cover covergroup coverpoint cross dist do endchecker endclass " +
	"endclocking endgroup" +
	" endinterface endpackage endprogram endproperty endsequence enum eventually expect export extends extern " +
	"final first_match" +
	" foreach forkjoin global iff ignore_bins illegal_bins implements implies import inside int interconnect " +
	"interface intersect" +
	" join_any join_none let local logic longint matches modport nettype new nexttime null package packed priority " +
	"program property" +
	" protected pure rand randc randcase randsequence ref reject_on restrict return s_always s_eventually " +
	"s_nexttime s_until" +
	" s_until_with sequence shortint shortreal soft solve static string strong struct super sync_accept_on " +
	"sync_reject_on tagged" +
	" this throughout timeprecision timeunit type typedef union unique unique0 until until_with untyped var virtual " +
	"void wait_order" +
	" weak wildcard with within bool wone wreal "
