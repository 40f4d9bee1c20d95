/** Bash mixes its own descriptors with a script's. Here a line reaches the file that it was sent to, or none. */
import { expect, test } from 'vitest';
import { runScript } from '../support/machine';

test.for([
  ['{ exec 10>&-; } >g; echo out', 'out\n'],
  ['{ echo a 10>f >&10; echo b; } >g; echo out; cat f g', 'out\na\nb\n'],
  ['echo a >g 10>f; echo out; cat g; echo b 2>e >&10; echo $?', 'out\na\n1\n'],
  ['{ exec 10>f; } >g; echo out; echo ten >&10; cat f g', 'out\nten\n'],
  ['{ echo a >&10; echo $?; (echo a >/dev/fd/10); echo $?; } >g 2>e; cat g', '1\n1\n'],
  ['{ { exec 10>a 11>b; } 2>e; } >g; echo out; echo 1 >&10; echo 2 >&11; cat a b', 'out\n1\n2\n'],
  ['exec 10>a; { exec 11>b; } 10>g; echo 1 >&10; echo 2 >&11; cat a b g', '1\n2\n'],
  // The copy of descriptor 1 moves to 11, which is then restored.
  ['exec 11>b; { { exec 10>a; } 11>&-; } >g; echo out; echo 2 >&11; cat b', 'out\n2\n'],
  // The copy of descriptor 11 moves to 11 itself.
  ['exec 11>b; { exec 10>a; } 11>&-; echo 2 >&11; sh -c "echo 3 >&11"; cat b', '2\n3\n'],
  ['exec <<<text; { read -u 10 x; echo "$? [$x]"; } </dev/null 2>e', '1 []\n'],
])('%s', ([script, output]) => {
  expect(runScript(`cd /tmp; ${script}`).output).toBe(output);
});
