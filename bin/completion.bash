# Tab completion of dcl's arguments in bash. Where it offers nothing, bash offers file names.
_dcl() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  if [[ $previous == --format ]]; then
    choices='text json sarif'
    word=${word#=}
  elif [[ $word == -* && ${COMP_WORDS[1]} == --check && $COMP_CWORD -gt 1 ]]; then
    choices=--format
  elif [[ $word == -* && $COMP_CWORD -eq 1 ]]; then
    choices=$("$1" --help | grep -oE '[[ ]--?[a-z][a-z-]*' | cut -c2- | sort -u)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _dcl dcl
