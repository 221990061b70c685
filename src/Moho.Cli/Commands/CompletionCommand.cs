using System.CommandLine;

namespace Moho.Cli.Commands;

/// <summary>
/// <c>moho completion</c>. The scripts ask the parser's <c>[suggest]</c> directive, and offer options only after a
/// dash, so that file names complete otherwise.
/// </summary>
internal static class CompletionCommand
{
    private const string Bash = """
        _moho() {
          local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE:0:$COMP_POINT} choice
          line=${line#* }
          COMPREPLY=()
          while IFS= read -r choice; do
            [[ $choice == "$word"* && $choice != /* && ($word == -* || $choice != -*) ]] && COMPREPLY+=("$choice")
          done < <(moho "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _moho moho
        """;

    private const string Fish = """
        function __moho_suggest
            set -l line (commandline --cut-at-cursor --current-process | string replace --regex '^\S+ ' '')
            set -l hidden '^[-/]'
            string match --quiet -- '-*' (commandline --current-token); and set hidden '^/'
            moho "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match --invert --regex -- $hidden
        end
        complete --command moho --arguments '(__moho_suggest)'
        """;

    /// <summary>zsh runs the script of bash, but takes the word and the line otherwise.</summary>
    private static string Zsh
    {
        get
        {
            string script = Bash.Replace("${COMP_WORDS[COMP_CWORD]}", "${COMP_LINE##* }")
                .Replace("${COMP_LINE:0:$COMP_POINT}", "$COMP_LINE");
            return "autoload -Uz bashcompinit && bashcompinit\n" + script;
        }
    }

    public static Command Create(CommonOptions common)
    {
        const string Description =
            "Print a script that makes the shell complete Moho's commands and options. "
            + "Source it from the shell's start-up file.";
        Argument<string> shell = new("SHELL") { Description = "bash, zsh or fish." };
        shell.AcceptOnlyFromAmong("bash", "zsh", "fish");
        Command command = new("completion", Description) { shell };
        command.SetAction(parsed => common.Output.WriteLine(ScriptFor(parsed.GetValue(shell))));
        return command;
    }

    private static string ScriptFor(string? shell) =>
        shell switch
        {
            "bash" => Bash,
            "zsh" => Zsh,
            _ => Fish,
        };
}
