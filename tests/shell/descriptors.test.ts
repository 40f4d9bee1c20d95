/** Where bash loses a script's descriptor to one of its own. Each line must reach the file that it was sent to. */
import { expect, test } from 'vitest';
import { runScript } from '../support/machine';

test.for([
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
