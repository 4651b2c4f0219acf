/** One timer that many may set. It rings at the earliest time asked for. */
export interface Alarm {
  ringIn(milliseconds: number): void;
  stop(): void;
  stopped: boolean;
}

export function createAlarm(persistent: boolean, ring: () => void): Alarm {
  let timer: NodeJS.Timeout | undefined;
  let due = Number.POSITIVE_INFINITY;
  const alarm: Alarm = {
    ringIn(milliseconds) {
      const time = performance.now() + milliseconds;
      if (alarm.stopped || time >= due) return;
      clearTimeout(timer);
      due = time;
      timer = setTimeout(() => {
        due = Number.POSITIVE_INFINITY;
        ring();
      }, Math.ceil(milliseconds));
      if (!persistent) timer.unref();
    },
    stop() {
      alarm.stopped = true;
      clearTimeout(timer);
    },
    stopped: false,
  };
  return alarm;
}
