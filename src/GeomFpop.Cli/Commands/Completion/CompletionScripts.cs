using System.CommandLine;
using static GeomFpop.Cli.Commands.Completion.CompletionScope;

namespace GeomFpop.Cli.Commands.Completion;

/// <summary>
/// Writes the completion scripts. Each finds the longest command typed so far, and looks it up with the word before the cursor.
/// </summary>
internal static class CompletionScripts
{
    public static string Bash(IReadOnlyList<CompletionScope> scopes) => $$"""
        _geomfpop() {
          local scope=geomfpop word words files='' current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
          # Bash splits --option=value into three words.
          if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD-2]}; fi
          for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        {{Lookup(scopes)}}
          if [[ -n $files ]]; then
            compopt -o default 2>/dev/null
            COMPREPLY=()
          else
            read -r -d '' -a COMPREPLY < <(compgen -W "$words" -- "$current") || true
          fi
        }
        complete -F _geomfpop geomfpop
        """;

    // In zsh, "words" is the command line, which the shared lookup overwrites with its answer.
    public static string Zsh(IReadOnlyList<CompletionScope> scopes) => $$"""
        #compdef geomfpop
        _geomfpop_lookup() {
          local scope=geomfpop word words files=''
          for word in "$@"; do
        {{Lookup(scopes)}}
          [[ -z $files ]] && reply=(${=words})
        }
        _geomfpop() {
          local current=$PREFIX previous=${words[CURRENT-1]} reply
          if compset -P 1 '--*='; then previous=${current%%=*}; fi
          if _geomfpop_lookup "${(@)words[2,CURRENT-1]}"; then compadd -a reply; else _files; fi
        }
        if [[ ${funcstack[1]} == _geomfpop ]]; then _geomfpop; else compdef _geomfpop geomfpop; fi
        """;

    public static string Fish(IReadOnlyList<CompletionScope> scopes) => $"""
        function __geomfpop_in
          set -l scope geomfpop
          for word in (commandline -opc)[2..-1]
            contains -- "$scope $word" {string.Join(' ', scopes.Skip(1).Select(scope => $"'{scope.Path}'"))}
            and set scope "$scope $word"
          end
          test "$scope" = "$argv"
        end
        complete -c geomfpop -l help -d 'Shows help and examples'
        {string.Join('\n', scopes.SelectMany(scope =>
            FishRules(scope).Select(rule => $"complete -c geomfpop -n '__geomfpop_in {scope.Path}' {rule}")))}
        """;

    /// <summary>The part that bash and zsh share. It ends their loop, and sets either <c>words</c> or <c>files</c>.</summary>
    private static string Lookup(IReadOnlyList<CompletionScope> scopes) => $"""
            case "$scope $word" in
              {string.Join(" | ", scopes.Skip(1).Select(scope => $"'{scope.Path}'"))}) scope="$scope $word" ;;
            esac
          done
          case "$scope:$previous:$current" in
            {string.Join("\n    ", scopes.SelectMany(Cases))}
          esac
        """;

    private static IEnumerable<string> Cases(CompletionScope scope)
    {
        foreach (IGrouping<string, Option> alike in scope.Options.Where(TakesValue).GroupBy(ValueOffer))
        {
            IEnumerable<string> names = alike.SelectMany(option => option.Aliases.Prepend(option.Name));
            yield return $"{string.Join(" | ", names.Select(name => $"'{scope.Path}:{name}:'*"))}) {alike.Key} ;;";
        }

        string options = string.Join(' ', scope.Options.Select(option => option.Name).Append("--help"));
        yield return $"'{scope.Path}:'*:-*) words='{options}' ;;";
        yield return $"'{scope.Path}:'*) {(scope.Words.Any() ? $"words='{string.Join(' ', scope.Words)}'" : "files=1")} ;;";
    }

    /// <summary>The shell assignment that offers an option's values.</summary>
    private static string ValueOffer(Option option) =>
        TakesPath(option) ? "files=1" : $"words='{string.Join(' ', ValuesOf(option))}'";

    private static IEnumerable<string> FishRules(CompletionScope scope)
    {
        foreach (string word in scope.Words)
        {
            Command? subcommand = scope.Command.Subcommands.FirstOrDefault(command => command.Name == word);
            yield return $"-f -a {word}{FishDescription(subcommand)}";
        }

        foreach (Option option in scope.Options)
        {
            string aliases = string.Concat(option.Aliases.Where(alias => alias is ['-', _]).Select(alias => $" -s {alias[1]}"));
            yield return $"-l {option.Name[2..]}{aliases}{FishValue(option)}{FishDescription(option)}";
        }
    }

    private static string FishValue(Option option)
    {
        if (!TakesValue(option))
            return "";
        return TakesPath(option) ? " -r -F" : $" -x -a '{string.Join(' ', ValuesOf(option))}'";
    }

    private static string FishDescription(Symbol? symbol)
    {
        if (symbol?.Description is not { } text)
            return "";
        string firstSentence = text.Split(". ")[0].TrimEnd('.');
        return $" -d '{firstSentence.Replace(@"\", @"\\").Replace("'", @"\'")}'";
    }
}
