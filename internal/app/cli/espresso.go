package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// What to do in place of espresso's flags, and of the words after its -o.
var (
	espressoFlags = map[string]string{
		"Dexact": isTheDefault, "Dqm": isTheDefault, "Dsignature": isTheDefault,
		"Dcheck": isTheDefault, "Dverify": isTheDefault,
		"Dso": "give --each-output", "Dprimes": "give --table", "epos": "give --form pos",
		"efast": "give --time-limit 1s", "estrong": "give --time-limit 1s",
	}
	espressoForms = map[string]string{"eqntott": "give --output-format equations"}
)

const isTheDefault = "give no flag: minic always does that"

func suggestForEspresso(command *cobra.Command, err error) error {
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](err)
	if isUnknown && espressoFlags[unknown.GetSpecifiedShortnames()] != "" {
		typed := unknown.GetSpecifiedShortnames()
		return fmt.Errorf("unknown flag: -%s; for what espresso does with it, %s", typed, espressoFlags[typed])
	}
	return suggestFlag(command, err)
}
