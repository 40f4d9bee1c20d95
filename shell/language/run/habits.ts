/** Commands that a newcomer brings from Linux, and what does their job here. */

const HABITS: readonly (readonly [names: readonly string[], advice: string])[] = [
  [['man', 'info'], "'help NAME' describes a command."],
  [['nano', 'vi', 'vim', 'emacs', 'code'], "'edit FILE' opens your editor."],
  [['gdb'], "'debug PROGRAM' opens the debugger."],
  [['as', 'ld', 'make'], "'./FILE.s' assembles a file and runs it."],
  [['cc', 'gcc', 'clang'], "Compile outside Orrery, with a RISC-V gcc -S; './FILE.s' then runs the result."],
  [['orrery'], "This is Orrery's own shell: './FILE.s' runs a program, and 'exit' leaves."],
  [['bash', 'dash', 'zsh'], "The shell here is 'sh'."],
  [['su'], "'sudo COMMAND' runs a command as root, and 'sudo sh' a shell."],
  [['killall'], "'pkill NAME' signals processes by name."],
  [['pidof'], "'pgrep NAME' finds processes by name."],
  [['htop'], "'top' shows the busiest tasks."],
  [['less', 'more'], "'cat' prints a file, and PgUp scrolls back."],
  [['history'], 'The up arrow recalls commands, and Ctrl-R searches them.'],
  [['touch'], "': >> FILE' makes a file; only /tmp is writable."],
  [['chmod'], "'./FILE.s' and 'sh SCRIPT' need no execute bit."],
  [['which'], "'type NAME' says what a name runs."],
  [['expr', 'bc'], "'echo $((1 + 2))' does arithmetic."],
  [['quit', 'logout'], "'exit' leaves the shell."],
];

export function adviceFor(name: string): string | undefined {
  return HABITS.find(([names]) => names.includes(name))?.[1];
}
