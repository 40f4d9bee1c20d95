// Multilevel feedback: a task that uses up its quantum drops a level, where the quantum is twice as long.
const LEVELS = 4;
const FIRST_QUANTUM_MS = 10;

export default function feedback() {
  const ready = []; // in order of arrival
  const levels = new WeakMap();
  const levelOf = (task) => levels.get(task) ?? 0;
  return {
    name: 'feedback',
    enqueue(task) {
      ready.push(task);
    },
    dequeue(task) {
      ready.splice(ready.indexOf(task), 1);
    },
    pickNext() {
      const task = ready.reduce((best, other) => (levelOf(other) < levelOf(best) ? other : best));
      this.dequeue(task);
      return { task, why: `pid ${task.pid} is first at level ${levelOf(task)}` };
    },
    tick(running) {
      const quantum = FIRST_QUANTUM_MS * 2 ** levelOf(running);
      if (Math.round(running.turnTime) < quantum) return false;
      levels.set(running, Math.min(levelOf(running) + 1, LEVELS - 1));
      return `pid ${running.pid} has used its quantum of ${quantum} ms`;
    },
    preempts: (woken, running) => levelOf(woken) < levelOf(running),
  };
}
