/** The Ink application: it takes the keyboard, follows the terminal's size, and draws each frame. */
import { Box, type Instance, render, Transform, useStdin } from 'ink';
import { type ReactElement, useEffect, useLayoutEffect, useState, useSyncExternalStore } from 'react';
import type { Size } from '../text/layout';
import { splitAt } from '../text/line';
import type { Frame, FullScreen } from '../text/screen';
import { toAnsi } from './ansi';
import type { Display } from './display';
import type { FrameClock } from './frame-clock';
import { KeyDecoder } from './key-decoder';
import type { Application } from './terminal';

/** How long a lone escape byte waits for the rest of a sequence. */
const ESCAPE_PATIENCE_MS = 50;

interface AppProps {
  readonly application: Application;
  readonly clock: FrameClock;
  readonly display: Display;
}

export function startApp(props: AppProps, stdin: NodeJS.ReadStream): Instance {
  return render(<App {...props} />, {
    stdin,
    stdout: props.display as unknown as NodeJS.WriteStream,
    // This makes Ink write each frame at once and as it is, even where CI is set, and leave the cursor alone.
    debug: true,
    isScreenReaderEnabled: false,
    exitOnCtrlC: false,
    patchConsole: false,
  });
}

function App({ application, clock, display }: AppProps): ReactElement {
  useSyncExternalStore(clock.subscribe, clock.frameNumber);
  const size = useTerminalSize(display);
  useKeyboard(application, clock);
  useLayoutEffect(() => application.resize?.(size), [application, size]);
  return <Picture frame={application.render(size)} size={size} display={display} />;
}

/** Ink spends about 4 µs on each cell, so a whole large screen would delay a key's echo: it gets the changed rows. */
function Picture({ frame, size, display }: { frame: Frame; size: Size; display: Display }): ReactElement {
  const rows = Array.from({ length: size.height }, (_, row) =>
    toAnsi(splitAt(frame.lines[row] ?? '', size.width)[0], display.colored),
  );
  useLayoutEffect(() => display.present(rows, frame.cursor));
  return (
    <Box flexDirection="column">
      {display.changedRows(rows).map((row) => (
        <Row key={row} text={rows[row]} />
      ))}
    </Box>
  );
}

/** Ink keeps every string that it has measured for ever. So it measures a dot, and is then handed the text. */
function Row({ text }: { text: string }): ReactElement {
  return <Transform transform={() => text}>.</Transform>;
}

function useTerminalSize(display: Display): Size {
  const [size, setSize] = useState(display.size);
  useEffect(() => {
    const resized = (): void => {
      display.forget();
      setSize(display.size);
    };
    display.terminal.on('resize', resized);
    return () => void display.terminal.off('resize', resized);
  }, [display]);
  return size;
}

/** Ink's `useInput` hides function keys, and takes `ps\r` for one key, so the bytes are decoded here. */
function useKeyboard(screen: FullScreen, clock: FrameClock): void {
  const { stdin, setRawMode } = useStdin();
  useLayoutEffect(() => {
    const decoder = new KeyDecoder();
    let timer: NodeJS.Timeout | undefined;
    const receive = (text?: string): void => {
      clearTimeout(timer);
      for (const key of text === undefined ? decoder.settle() : decoder.push(text)) screen.handleKey(key);
      if (decoder.isUndecided) timer = setTimeout(receive, ESCAPE_PATIENCE_MS);
      clock.drawNow();
    };
    setRawMode(true);
    stdin.on('data', receive);
    return () => {
      clearTimeout(timer);
      stdin.off('data', receive);
      setRawMode(false);
    };
  }, [stdin, setRawMode, screen, clock]);
}
