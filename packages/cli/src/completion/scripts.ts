/**
 * Each script asks `bgpls complete-words` at every Tab, so it never falls behind the installed commands. The answer
 * is a line for each word, with a tab before its description, or `:file` or `:folder`.
 */
export const SCRIPTS = {
  bash: `_bgpls() {
  local word typed=$2 words=()
  # Bash makes three words of --flag=value.
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do [[ $word == = ]] || words+=("$word"); done
  COMPREPLY=()
  while IFS=$'\\t' read -r word _; do
    case $word in
      :file) compopt -o default ;;
      :folder) compopt -o dirnames ;;
      *) COMPREPLY+=("$word") ;;
    esac
  done < <(bgpls complete-words -- "\${words[@]}" "$typed" 2>/dev/null)
}
complete -F _bgpls bgpls
`,
  zsh: `#compdef bgpls
_bgpls() {
  local line
  local -a lines described
  lines=(\${(f)"$(bgpls complete-words -- "\${(@)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
  case $lines[1] in
    :file) compset -P '--[^=]#='; _files ;;
    :folder) compset -P '--[^=]#='; _files -/ ;;
    *)
      for line in $lines; do described+=("\${line/$'\\t'/:}"); done
      _describe bgpls described ;;
  esac
}
if [[ $funcstack[1] == _bgpls ]]; then _bgpls "$@"; else compdef _bgpls bgpls; fi
`,
  fish: `function __bgpls_complete
    set -l typed (commandline -ct)
    set -l lines (bgpls complete-words -- (commandline -opc)[2..] "$typed" 2>/dev/null)
    set -l flag (string match -r -- '^--[^=]+=' "$typed")
    set -l path (string replace -r -- '^--[^=]+=' '' "$typed")
    switch "$lines[1]"
        case :file
            string join \\n -- "$flag"(__fish_complete_path "$path")
        case :folder
            string join \\n -- "$flag"(__fish_complete_directories "$path")
        case '*'
            string join \\n -- $lines
    end
end
complete -c bgpls -f -a '(__bgpls_complete)'
`,
};
