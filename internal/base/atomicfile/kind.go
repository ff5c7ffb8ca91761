package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Kind is a sort of file that a command writes. An output replaces only a file of its own kind.
type Kind struct {
	Name       string   // as in "a saved profile"
	Extensions []string // of its formats
	// Mark is a pattern for the two ends of such a file, joined. It is empty if the writer itself examines a file that is there.
	Mark string
}

// formats are the extensions that promise a format to a reader. Any other, as in best.profile or run.1, is only a name.
var formats = strings.Fields(`.csv .tsv .tab .json .jsonl .ndjson .xml .yaml .yml .toml .html .htm .md .tex .rtf .doc .docx .odt .ppt .pptx
	.xls .xlsx .xlsm .xlsb .ods .numbers .parquet .feather .arrow .h5 .hdf5 .nc .mat .npy .npz .pkl .pickle .rds .rda .rdata .dta .sav .db .sqlite
	.pdf .ps .eps .svg .png .jpg .jpeg .gif .tif .tiff .webp .gz .bz2 .xz .zst .zip .7z .tar .game .gml .graphml .gexf .net .mtx .py .ipynb .r .jl .go`)

// Check is the function [Check], and also refuses a name that promises another format, or a file of another kind.
func (k Kind) Check(path string) error {
	if err := Check(path); err != nil {
		return err
	}
	to, err := locate(path)
	if err != nil || to.stream != nil || to.special() {
		return explain(path, err)
	}
	if to.occupied() && k.Mark == "" {
		return nil
	}
	if to.occupied() {
		found, err := ends(path, to.old.Size())
		if err != nil {
			return explain(path, err)
		}
		if !regexp.MustCompile(k.Mark).Match(found) {
			return fmt.Errorf("will not replace %s: it is not %s; choose another name, or delete the file", path, k.Name)
		}
	}
	if extension := strings.ToLower(filepath.Ext(path)); slices.Contains(formats, extension) && !slices.Contains(k.Extensions, extension) {
		return fmt.Errorf("will not write %s: %s cannot be saved as %s; end the name with %s", path, k.Name, extension, strings.Join(k.Extensions, " or "))
	}
	return nil
}

// ends returns the start of a file and then its end, or all of a short one.
func ends(path string, size int64) ([]byte, error) {
	const each = 16 << 10 // holds a header, or the trailer of a PDF
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	found, err := io.ReadAll(io.MultiReader(io.NewSectionReader(file, 0, each), io.NewSectionReader(file, max(each, size-each), each)))
	return found, errors.Join(err, file.Close())
}

// Header returns the pattern of a table's first line, also as a spreadsheet saves it again. Each column is a pattern.
func Header(columns ...string) string {
	return `\A\x{feff}?"?` + strings.Join(columns, `"?[,;\t]"?`) + `"?(\r|\n|\z)`
}
