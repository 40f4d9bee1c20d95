import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ACTIVITIES, Track } from '../../shell/ui/models/track';

describe('a track', () => {
  it('gives the time spent in any recent interval exactly', () => {
    const spells = fc.array(fc.tuple(fc.constantFrom(...ACTIVITIES), fc.integer({ min: 1, max: 5 })), {
      maxLength: 30,
    });
    fc.assert(
      fc.property(spells, fc.nat(100), fc.nat(100), (list, from, length) => {
        const track = new Track(0);
        const byCycle: string[] = [];
        for (const [activity, cycles] of list) {
          track.change(byCycle.length, activity);
          byCycle.push(...Array(cycles).fill(activity));
        }
        track.change(byCycle.length, undefined);
        const spent = track.between(from, from + length);
        for (const activity of ACTIVITIES)
          expect(spent[activity]).toBe(
            byCycle.slice(from, from + length).filter((each) => each === activity).length,
          );
      }),
    );
  });

  it('keeps totals and recent detail through a million changes, in little memory', () => {
    const before = process.memoryUsage().arrayBuffers;
    const track = new Track(0);
    const end = 5_000_000;
    for (let cycle = 0; cycle < end; cycle += 10) {
      track.change(cycle, 'user');
      track.change(cycle + 9, 'ready');
    }
    expect(track.between(0, end)).toMatchObject({ user: end * 0.9, ready: end * 0.1 });
    expect(track.between(end - 101, end - 100)).toMatchObject({ user: 0, ready: 1 });
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
  });
});
