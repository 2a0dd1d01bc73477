import type { Scene, Update } from '../update.js';
import { ControlForm, post } from './control-form.js';
import { element } from './dom.js';
import { ErrorPanel } from './error-panel.js';
import { drawFrames } from './frame-table.js';
import { PeakPanels } from './peak-panels.js';
import { SpectrumPanels } from './spectrum-panels.js';
import { drawWord } from './word-panels.js';

const RETRY_MS = 1000;
const PACE_MS = 2000;

const panels = [new PeakPanels(), new SpectrumPanels(), new ErrorPanel()];
const controls = new ControlForm();
let latest: Update | undefined;
let events: EventSource | undefined;
let isHeld = false;
let isDrawPending = false;
let drawnMs: number[] = [];

function describe(scene: Scene): string {
  const {
    kind,
    label,
    waveform,
    samplesPerChip,
    sampleRateHz,
    frequencyHz,
    offsetCyclesPerChip: offset = 0,
  } = scene;
  const number = (value: number): number => Number(value.toPrecision(7));
  const place = sampleRateHz
    ? `${number((offset * sampleRateHz) / samplesPerChip / 1e3)} kHz`
    : `${number(offset)} cycles a chip`;
  return [
    { loopback: '', tx: 'sending to ', rx: 'receiving from ' }[kind] + label,
    waveform,
    frequencyHz && `${number(frequencyHz / 1e6)} MHz`,
    offset && (scene.real ? `real, carrier ${place}` : `${place} off centre`),
    sampleRateHz && `${number(sampleRateHz / samplesPerChip / 1e3)} kchip/s`,
    `${number(samplesPerChip)} samples a chip`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function showState(text: string): void {
  const state = element('#state');
  if (state.textContent !== text) state.textContent = text;
  state.classList.toggle('live', text === 'live');
  if (text !== 'live') element('#pace').textContent = '';
}

function showPace(): void {
  const nowMs = performance.now();
  drawnMs = [...drawnMs.filter((ms) => nowMs - ms < PACE_MS), nowMs];
  const perSecond = (1000 * (drawnMs.length - 1)) / (nowMs - drawnMs[0]);
  element('#pace').textContent = drawnMs.length > 2 ? `${perSecond.toFixed(0)} updates/s` : '';
}

function draw(): void {
  isDrawPending = false;
  if (!latest) return;
  controls.draw(latest);
  if (isHeld) return;
  const { scene, ended, word } = latest;
  if (document.body.dataset.kind !== scene.kind) {
    document.body.dataset.kind = scene.kind;
    for (const part of document.querySelectorAll<HTMLElement>('[data-in]')) {
      part.hidden = !part.dataset.in?.split(' ').includes(scene.kind);
    }
  }
  element('#scene').textContent = describe(scene);
  for (const panel of panels) panel.draw(latest);
  drawWord(word);
  drawFrames(latest);
  if (!ended) showPace();
}

function receive({ data }: MessageEvent<string>): void {
  const update: Update = JSON.parse(data);
  latest = update;
  for (const panel of panels) panel.take(update);
  showState(update.ended ?? (isHeld ? 'held' : 'live'));
  // A backlog is taken in whole, but drawn once.
  if (!isDrawPending) requestAnimationFrame(draw);
  isDrawPending = true;
}

/** A hidden tab lets go, since a browser has only six connections to one server. */
function connect(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource('events');
  events.onmessage = receive;
  // The server sends the traces from their start again, and may be another run.
  events.onopen = () => {
    for (const panel of panels) panel.clear();
  };
  events.onerror = () => {
    showState(latest?.ended ?? 'not connected');
    events?.close();
    setTimeout(() => events?.readyState === EventSource.CLOSED && connect(), RETRY_MS);
  };
}

element('#hold').addEventListener('click', () => {
  isHeld = !isHeld;
  element('#hold').setAttribute('aria-pressed', String(isHeld));
  draw();
});
element('#reset').addEventListener('click', () => void post('reset'));
document.addEventListener('visibilitychange', connect);
connect();
