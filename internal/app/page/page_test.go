package page_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/page"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/problem/explain"
	"github.com/minic-solver/minic/internal/problem/model"
)

// pageOf reports on a table of places, as if the search had taken so many seconds.
func pageOf(
	t *testing.T, title string, places [][]string, radius float64, question minic.Question, seconds float64,
) []byte {
	var table bytes.Buffer
	_ = csv.NewWriter(&table).WriteAll(append([][]string{{"name", "lat", "lon", "weight"}}, places...))
	file, err := format.Read(t.Context(), &table, format.Options{Radius: &radius, RadiusUnit: "km"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := minic.Solve(t.Context(), file.Problem, minic.Options{Question: question, RelativeGap: 1})
	if err != nil {
		t.Fatal(err)
	}
	asked, _ := model.Open(file.Problem).Ask(model.Question(question))
	given, history := answer.Of(asked, result), new(page.History)
	given.Explanation, given.Seconds = explain.Cover(asked, result.Sets, nil, nil), seconds
	history.Add(seconds/2, 2, 1)
	history.Add(seconds, 1, 1)
	var written bytes.Buffer
	if err := (&page.Report{Title: title, Answer: &given, History: history}).Write(&written); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(written.String(), "%!") {
		t.Errorf("a verb is misprinted in %s", &written)
	}
	return written.Bytes()
}

// openInChromium returns the text of each element of the document that the browser builds, by its tag.
func openInChromium(t *testing.T, page []byte) map[string][]string {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	flags := strings.Fields(
		"--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking " +
			"--disable-component-update --disable-sync --dump-dom")
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it does not start as root otherwise
	}
	dumped, err := exec.CommandContext(t.Context(), covertest.Program(t, "chromium"),
		append(flags, "--user-data-dir="+t.TempDir(), "file://"+path)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	document, err := html.Parse(bytes.NewReader(dumped))
	if err != nil {
		t.Fatal(err)
	}
	texts := make(map[string][]string)
	for node := range document.Descendants() {
		if node.Type == html.ElementNode && node.FirstChild != nil {
			texts[node.Data] = append(texts[node.Data], node.FirstChild.Data)
		} else if node.Type == html.ElementNode {
			texts[node.Data] = append(texts[node.Data], "")
		}
	}
	return texts
}

func TestMarkupInNamesStaysTextInChromium(t *testing.T) {
	names := []string{
		"</title><script>document.body.remove()</script>", "<img src=x onerror=alert(1)>", "</bdi></table><h1>x",
		"a &amp; b", "<!--", "'\"><iframe>", "{{.Title}}", "</text></svg><h1>",
	}
	var places [][]string
	for i, name := range names {
		places = append(places, []string{name, fmt.Sprint(50 + i), "10", fmt.Sprint(1000 * (i + 1))})
	}
	texts := openInChromium(t, pageOf(t, names[0], places, 1, minic.Question{MaxSets: new(6)}, 2))
	if texts["script"] != nil || texts["img"] != nil || texts["iframe"] != nil || len(texts["h1"]) != 1 ||
		len(texts["table"]) != 3 || len(texts["svg"]) != 2 {
		t.Errorf("the names changed the page: %q", texts)
	}
	for _, name := range names {
		if !slices.Contains(texts["bdi"], name) || !slices.Contains(texts["title"], name) {
			t.Errorf("the tables or the map do not show %q", name)
		}
	}
	if texts["title"][0] != names[0]+": minic report" ||
		!strings.Contains(texts["b"][0], "Choose 6 sites. That covers 33,000 of a total weight of 36,000") {
		t.Errorf("title %q, verdict %q", texts["title"], texts["b"])
	}
	if len(texts["circle"]) < len(names) || len(texts["polygon"]) != 6 {
		t.Errorf("the map has %d places and %d reaches", len(texts["circle"]), len(texts["polygon"]))
	}
}

func TestAnInstantProofHasNoChart(t *testing.T) {
	written := string(pageOf(t, "x", [][]string{{"a", "0", "179.99", "1"}, {"b", "0", "-179.99", "1"}}, 5,
		minic.Question{}, 0.01))
	if strings.Contains(written, "How the search went") || !strings.Contains(written, "Choose 1 site.") ||
		!strings.Contains(written, ">2.22<") {
		t.Error(written)
	}
}

func TestThePageOfManyPointsIsSmallAndOpensInChromium(t *testing.T) {
	random, places := rand.New(rand.NewPCG(1, 2)), make([][]string, 100_000)
	for i := range places {
		places[i] = []string{
			fmt.Sprint("place ", i), fmt.Sprintf("%.5f", 48+4*random.Float64()),
			fmt.Sprintf("%.5f", 8+6*random.Float64()), "1",
		}
	}
	written := pageOf(t, "many", places, 2, minic.Question{MaxSets: new(1000)}, 2)
	texts := openInChromium(t, written)
	if len(written) > 3<<20 || len(texts["tr"]) != 3*501 || len(texts["polygon"]) != 1000 ||
		!bytes.Contains(written, []byte("Shown: the 500 of 1,000")) {
		t.Errorf("the page has %d bytes, %d rows and %d reaches", len(written), len(texts["tr"]), len(texts["polygon"]))
	}
}
