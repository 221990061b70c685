// A classic script, since browsers load no modules from disk.
'use strict';

/** A PNG has this many pixels to one of the figure. */
const DENSITY = 3;

/** How long a download has to begin. */
const DOWNLOAD_MS = 60_000;

/** @param {Blob} blob @param {string} name */
function download(blob, name) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(blob);
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

/** A figure's SVG without its links, which lead nowhere from a file of its own. @param {HTMLElement} figure */
function svgOf(figure) {
    const svg = /** @type {SVGSVGElement} */ (figure.querySelector('svg')?.cloneNode(true));
    for (const link of svg.querySelectorAll('a')) link.replaceWith(...link.querySelectorAll('path'));
    return new XMLSerializer().serializeToString(svg);
}

/** @param {string} svg */
async function toPng(svg) {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = new OffscreenCanvas(DENSITY * image.width, DENSITY * image.height);
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob();
}

/** @param {HTMLElement} figure @param {string} format */
async function save(figure, format) {
    const svg = svgOf(figure);
    const file = format === 'svg' ? new Blob([svg], { type: 'image/svg+xml' }) : await toPng(svg);
    download(file, `${document.body.dataset.name}-${figure.id}.${format}`);
}

/** A cell's text, without the commas between thousands. @param {HTMLTableCellElement} cell */
function sortKey(cell) {
    return (cell.textContent ?? '').trim().replaceAll(',', '');
}

/** @param {string} a @param {string} b */
function compareNumbers(a, b) {
    return parseFloat(a) - parseFloat(b);
}

/**
 * Sorts by a column, or turns its order round. Empty cells stay last.
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} heading
 */
function sort(table, heading) {
    const direction = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const cell of table.rows[0].cells) cell.removeAttribute('aria-sort');
    heading.setAttribute('aria-sort', direction > 0 ? 'ascending' : 'descending');

    const compareNames = new Intl.Collator('en', { numeric: true }).compare;
    const compare = heading.classList.contains('number') ? compareNumbers : compareNames;
    const body = table.tBodies[0];
    const keyed = [...body.rows].map(row => ({ row, key: sortKey(row.cells[heading.cellIndex]) }));
    const filled = keyed.filter(({ key }) => key !== '');
    const empty = keyed.filter(({ key }) => key === '');
    filled.sort((a, b) => direction * compare(a.key, b.key));
    body.replaceChildren(...[...filled, ...empty].map(({ row }) => row));
}

/**
 * Shows the rows whose name or flags hold the text, and returns their number.
 * @param {HTMLTableElement} table
 * @param {string} text
 */
function filter(table, text) {
    const wanted = text.trim().toLowerCase();
    const rows = [...table.tBodies[0].rows];
    for (const row of rows) {
        const nameAndFlags = `${row.firstElementChild?.textContent} ${row.lastElementChild?.textContent}`;
        row.hidden = !nameAndFlags.toLowerCase().includes(wanted);
    }
    return rows.filter(row => !row.hidden).length;
}

/** @param {HTMLTableElement} table */
function enableSortAndFilter(table) {
    for (const heading of table.rows[0].cells) heading.addEventListener('click', () => sort(table, heading));
    const box = /** @type {HTMLInputElement} */ (document.getElementById('filter'));
    const shown = /** @type {HTMLElement} */ (document.getElementById('shown'));
    box.addEventListener('input', () => {
        const count = filter(table, box.value);
        shown.textContent = `${count} of ${table.tBodies[0].rows.length}`;
    });
}

for (const figure of document.querySelectorAll('figure')) {
    for (const button of figure.querySelectorAll('button')) {
        button.addEventListener('click', () => save(figure, button.dataset.save ?? 'svg'));
    }
}

const stationTable = document.getElementById('station-table');
if (stationTable instanceof HTMLTableElement) enableSortAndFilter(stationTable);
