import type { RequestFormat, SystemReply } from '../protocol.js';
import { call } from './client.js';
import type { Question } from './controls.js';
import { find } from './elements.js';
import { Pane } from './pane.js';

const PLF_START: RegExp = /^\s*\(\s*\(\s*\(\s*['"]/;
const FACTORED_WORD: RegExp = /\|[^|]*\|\d+['"]\s*,/;

const form: HTMLFormElement = find('#question');
const input: HTMLTextAreaElement = find('#input');
const format: HTMLSelectElement = find('#format');

function currentQuestion(): Question {
  if (format.value !== 'factored') return { input: input.value, format: format.value as RequestFormat };
  return { input: input.value, format: 'lattice', factors: ['word', 'tag', 'position'] };
}

/** Pasting a lattice, or typing a sentence after one, sets the menu. The user can still change it. */
function followInput(system: SystemReply): void {
  const isLattice = PLF_START.test(input.value);
  const readsLattice = format.value === 'lattice' || format.value === 'factored';
  if (isLattice) format.value = FACTORED_WORD.test(input.value.slice(0, 500)) ? 'factored' : 'lattice';
  else if (readsLattice && /^\s*[^\s(]/.test(input.value)) format.value = system.formats[0];
}

function start(system: SystemReply): void {
  const { sourceLanguage, targetLanguage, formats, defaults } = system;
  find('#system').textContent = sourceLanguage ? `${sourceLanguage} → ${targetLanguage}` : '';
  if (!formats.includes('text')) {
    const option = find<HTMLOptionElement>('[value=text]', format);
    option.disabled = true;
    option.textContent = 'raw text (the system has no tokeniser)';
  }
  format.value = defaults.format;
  // A pane's settings apply to the input that was last sent, so that both panes always show the same one.
  let asked: Question | undefined;
  const update = (pane: Pane): void => {
    pane.controls.fit(asked ?? currentQuestion());
    if (asked) void pane.ask(asked);
  };
  const panes = [new Pane('A', system, update), new Pane('B', system, update)];
  find('#panes').append(...panes.map(({ element }) => element));
  const updateAll = (): void => panes.forEach(update);
  form.addEventListener('submit', (submission) => {
    submission.preventDefault();
    asked = currentQuestion();
    updateAll();
  });
  format.addEventListener('change', () => (asked ? form.requestSubmit() : updateAll()));
  input.addEventListener('input', () => {
    followInput(system);
    if (!asked) updateAll();
  });
  input.addEventListener('keydown', (press) => {
    if (press.key !== 'Enter' || press.shiftKey || press.isComposing) return;
    press.preventDefault();
    form.requestSubmit();
  });
  followInput(system);
  updateAll();
  find<HTMLButtonElement>('#submit').disabled = false;
}

call<SystemReply>('v1/system').then(start, (error: Error) => {
  find('#failure').textContent = error.message;
});
