package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func folderWith(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

// The counts are those of TChecker 0.8.
func TestTheRaceFailsJustWhereACountDiffers(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"f.tck": fischer(4), "c.tck": csmacd(4), "t.tck": trainGate(3),
		"models.tsv": "file\tdiscrete\tglobal\tlocal\nf.tck\t220\tcovreach bfs\t-\nc.tck\t166\tcovreach bfs\t-\nt.tck\t1\tcovreach bfs\t-\nsmall.tck\t5\t-\t-\n",
	})
	var table strings.Builder
	err := race{runs: 1, workers: 1, timeout: time.Minute}.run(folder, &table)
	require.EqualError(t, err, "t.tck: cocheck counts 91 discrete states, and models.tsv has 1")
	assert.Regexp(t, `f\.tck +220 `, table.String())
}

func TestAGraphHasAsManyDiscreteStatesAsDistinctLocationsAndValues(t *testing.T) {
	folder := folderWith(t, map[string]string{"g": `digraph g {
  0 [initial="true", intval="n=0", labels="", vloc="<a>", zone="(0<=x)"]
  1 [intval="n=0", labels="", vloc="<a>", zone="(1<=x)"]
  2 [intval="n=1", labels="", vloc="<a>", zone="(1<=x)"]
  0 -> 1 [edge_type="actual", vedge="<P@e>"]
}`})
	count, err := countDiscrete(filepath.Join(folder, "g"))
	require.NoError(t, err)
	assert.Equal(t, 2, count)
}

func TestTheMeanOfRatiosIsGeometric(t *testing.T) {
	var column ratios
	assert.Equal(t, []string{"2.0", "-", "8.0"}, []string{column.add(4, 2), column.add(0, 1), column.add(8, 1)})
	assert.Equal(t, "4.0", column.mean())
}
