package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func init() {
	register(&command{
		name: "completion", order: 90, operands: "bash|zsh|fish", least: 1, most: 1,
		summary: "write a shell's completion script",
		examples: []string{
			"source <(cocheck completion bash)",
			`cocheck completion zsh > "${fpath[1]}/_cocheck"`,
			"cocheck completion fish > ~/.config/fish/completions/cocheck.fish",
		},
		declare: func(*pflag.FlagSet) action { return completion },
	})
}

func completion(_ context.Context, a *app, operands []string) status {
	write := map[string]func(*strings.Builder){"bash": bash, "zsh": zsh, "fish": fish}[operands[0]]
	if write == nil {
		return a.misuse(find("completion"), fmt.Errorf("there is no completion for %q", operands[0]))
	}
	var script strings.Builder
	write(&script)
	return a.print([]byte(script.String()))
}

// An offer is a flag as a shell offers it.
type offer struct {
	name, usage string
	takesValue  bool
	choices     string
}

func (c *command) offers() []offer {
	var offers []offer
	flags, _ := c.prepare()
	flags.VisitAll(func(f *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(f)
		o := offer{name: f.Name, usage: usage, takesValue: f.NoOptDefVal == ""}
		if choice, ok := f.Value.(*choice); ok {
			o.choices = strings.Join(choice.options, " ")
		}
		if !f.Hidden {
			offers = append(offers, o)
		}
	})
	return offers
}

// words gives what may be a command's operand, or "" if that is a file.
func (c *command) words() string {
	switch c.name {
	case "help":
		return strings.Join(commandNames(), " ")
	case "completion":
		return strings.ReplaceAll(c.operands, "|", " ")
	}
	return ""
}

// lastCheck lists the commands with the default one last, where a case statement wants it.
func lastCheck(visit func(pattern string, c *command)) {
	for _, c := range commands {
		if c.name != "check" {
			visit(c.name, c)
		}
	}
	visit("*", find("check"))
}

func bash(script *strings.Builder) {
	script.WriteString("_cocheck() {\n  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words=\n  case ${COMP_WORDS[1]} in\n")
	lastCheck(func(pattern string, c *command) {
		names := "--help"
		fmt.Fprintf(script, "  %s)\n", pattern)
		if c.words() != "" {
			fmt.Fprintf(script, "    words='%s'\n", c.words())
		}
		for _, o := range c.offers() {
			if names += " --" + o.name; o.choices != "" {
				fmt.Fprintf(script, "    [[ $before == --%s ]] && words='%s'\n", o.name, o.choices)
			}
		}
		fmt.Fprintf(script, "    [[ $word == -* ]] && words='%s' ;;\n", names)
	})
	fmt.Fprintf(script, `  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  if [[ $COMP_CWORD == 1 && $word != -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W '%s' -f -- "$word")
  fi
}
complete -o default -o filenames -F _cocheck cocheck
`, strings.Join(commandNames(), " "))
}

func zsh(script *strings.Builder) {
	quote := strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	fmt.Fprintf(script, "#compdef cocheck\n(( CURRENT == 2 )) && compadd %s\ncase $words[2] in\n", strings.Join(commandNames(), " "))
	lastCheck(func(pattern string, c *command) {
		fmt.Fprintf(script, "%s) _arguments", pattern)
		for _, o := range c.offers() {
			value := ""
			if o.choices != "" {
				value = ":value:(" + o.choices + ")"
			} else if o.takesValue {
				value = ":value:_files"
			}
			fmt.Fprintf(script, " \\\n  '*--%s[%s]%s'", o.name, quote(o.usage), value)
		}
		operand := "file:_files"
		if c.words() != "" {
			operand = "word:(" + c.words() + ")"
		}
		fmt.Fprintf(script, " '*:%s' ;;\n", operand)
	})
	script.WriteString("esac\n")
}

func fish(script *strings.Builder) {
	quote := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	for _, c := range commands {
		fmt.Fprintf(script, "complete -c cocheck -n __fish_use_subcommand -a %s -d '%s'\n", c.name, quote(c.summary))
		when := "__fish_seen_subcommand_from " + c.name
		if c.name == "check" {
			when = "not __fish_seen_subcommand_from " + strings.Join(commandNames()[1:], " ")
		}
		if c.words() != "" {
			fmt.Fprintf(script, "complete -c cocheck -n '%s' -f -a '%s'\n", when, c.words())
		}
		for _, o := range c.offers() {
			value := ""
			if o.choices != "" {
				value = " -x -a '" + o.choices + "'"
			} else if o.takesValue {
				value = " -r"
			}
			fmt.Fprintf(script, "complete -c cocheck -n '%s' -l %s%s -d '%s'\n", when, o.name, value, quote(o.usage))
		}
	}
}
