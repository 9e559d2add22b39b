// The run's data, and what every section uses to show it. Rows are the highlights, the rest of the front, and then the others.
const byId = id => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);

function decode(base64, Type) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Type(bytes.buffer);
}

const columns = new Map(report.columns.map(column => [column.name, { ...column, values: decode(column.values, Float32Array) }]));
const allRows = report.ids.map((_, row) => row);
const architecture = columns.get('architecture');
const objectives = report.objectives.map(objective => columns.get(objective.name));
const withRole = role => [...columns.values()].filter(column => column.role === role);
const varies = (column, rows) => rows.some(row => !Object.is(column.values[row], column.values[rows[0]]));
const varied = withRole('varied').filter(column => varies(column, allRows));
const isOnFront = row => row < report.frontShown;
const meetsConstraints = row => columns.get('meets_constraints').values[row] === 1;

// Okabe and Ito's colours, and then Tol's. Shapes and dashes repeat what the colours say.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#000000', '#b8a800', '#332288', '#882255', '#44aa99', '#999933', '#aa4499', '#661100'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'triangle-down', 'pentagon', 'hexagram'];
const colourOf = index => COLOURS[index % COLOURS.length];

const count = number => number.toLocaleString('en-US');
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
const shortId = row => report.ids[row].slice(0, 10);
const titleOf = column => column.unit ? `${column.name} (${column.unit})` : column.name;
const textOf = (column, row) => Number.isNaN(column.values[row]) ? '–' : column.labels ? column.labels[column.values[row]] : format(column.values[row]);
const withUnit = (column, row) => `${textOf(column, row)} ${column.unit}`.trim();
const settingsOf = row => varied.filter(column => !Number.isNaN(column.values[row])).map(column => `${column.name}=${textOf(column, row)}`);

function format(value) {
  const size = Math.abs(value);
  return size >= 1e6 || (size > 0 && size < 1e-3) ? value.toExponential(2) : size >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
}

function extentOf(column, rows) {
  const values = rows.map(row => column.values[row]).filter(Number.isFinite);
  return values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
}

// Children that are strings become text, never markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function swatch(colour) {
  return element('span', { className: 'swatch', style: `background: ${colour}` });
}

function table(header, rows) {
  const line = (tag, cells) => element('tr', {}, ...cells.map(cell => element(tag, {}, ...[cell].flat())));
  return element('table', {}, element('thead', {}, ...(header ? [line('th', header)] : [])), element('tbody', {}, ...rows.map(cells => line('td', cells))));
}

// Plotly reads tags in its labels.
const plain = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const axis = (title, more) => ({ title: { text: plain(title) }, automargin: true, zeroline: false, gridcolor: '#eceef1', exponentformat: 'power', ...more });

function plot(id, traces, layout, options) {
  const common = { font: { family: 'system-ui, sans-serif', color: '#1c2430' }, margin: { l: 60, r: 20, t: 20, b: 50 }, hovermode: 'closest' };
  return Plotly.react(id, traces, { ...common, ...layout }, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ['lasso2d', 'select2d'], ...options });
}

// Plots far down the page wait until they come near, so that the answer shows at once.
function whenNear(id, draw) {
  const observer = new IntersectionObserver(entries => {
    if (entries.some(entry => entry.isIntersecting)) {
      observer.disconnect();
      draw();
    }
  }, { rootMargin: '100px' });
  observer.observe(byId(id));
}
