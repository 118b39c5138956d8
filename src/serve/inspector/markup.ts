import { resolveSettings, type WawPruning } from '../../../decoder/settings.js';

const { histogram, threshold, zone } = resolveSettings({ wawPruning: true }).wawPruning as WawPruning;

export const ICON: string = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="none" stroke-width="3">
<path d="M3 1C3 8 13 8 13 15" stroke="#1d5fb8"/><path d="M13 1C13 8 3 8 3 15" stroke="#d9730d"/></svg>`;

/** The page's frame. The script fills it, and copies the template for each pane. */
export const MARKUP: string = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>reweave inspector</title>
<link rel="icon" href="inspector/icon.svg">
<link rel="stylesheet" href="inspector/style.css">
<script type="module" src="inspector/main.js"></script>
</head>
<body>
<header>
  <h1><img src="inspector/icon.svg" alt="" width="18" height="18"> reweave <span>inspector</span></h1>
  <p id="system"></p>
</header>
<main>
  <form id="question">
    <label class="input">Sentence or PLF lattice
      <textarea id="input" rows="2" spellcheck="false" autocapitalize="off" dir="auto" autofocus
        placeholder="Type a sentence, and press Enter"></textarea>
    </label>
    <label>Read as
      <select id="format">
        <option value="text">raw text</option>
        <option value="tokens">tokens</option>
        <option value="lattice">lattice</option>
        <option value="factored">lattice of word|TAG|position</option>
      </select>
    </label>
    <button id="submit" disabled>Translate</button>
  </form>
  <p id="failure" class="error" role="alert"></p>
  <noscript><p class="error">The inspector needs JavaScript.</p></noscript>
  <div id="panes"></div>
</main>
<template id="pane">
  <section class="pane">
    <form class="settings" novalidate>
      <h2></h2>
      <div class="controls">
        <label>Preordering
          <select name="preorder">
            <option value="lattice">lattice</option>
            <option value="best">1-best</option>
            <option value="none">none</option>
          </select>
        </label>
        <label title="0 is monotone, -1 unlimited">Distortion limit
          <input name="limit" type="number" min="-1" required>
        </label>
        <label>Distortion cost
          <select name="cost"><option>standard</option><option>early</option></select>
        </label>
        <label>WaW pruning
          <select name="pruning"><option>off</option><option>on</option></select>
        </label>
        <span class="pruning">
          <label title="How many next words are kept">Best
            <input name="histogram" type="number" min="0" value="${histogram}">
          </label>
          <label title="Their least share of the best one's probability">Share
            <input name="threshold" type="number" min="0" max="1" step="0.05" value="${threshold}">
          </label>
          <label title="The distortion limit within which nothing is pruned">Zone
            <input name="zone" type="number" min="0" value="${zone}">
          </label>
        </span>
      </div>
      <p class="reasons note"></p>
    </form>
    <div class="answer">
      <p class="error" role="alert"></p>
      <p class="translation" dir="auto" aria-live="polite"></p>
      <p class="status note" role="status">The translation under these settings appears here.</p>
    </div>
    <section class="part"><h3>N-best list</h3><div class="nbest" role="radiogroup"></div></section>
    <section class="part"><h3>Phrases and jumps</h3><div class="phrases"></div></section>
    <section class="part"><h3>Lattice</h3><div class="lattice"></div></section>
    <section class="part"><h3>Word after word</h3><div class="waw"></div></section>
    <section class="part"><h3>Features</h3><div class="features"></div></section>
  </section>
</template>
</body>
</html>
`;
