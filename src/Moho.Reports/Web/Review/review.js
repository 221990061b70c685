// What the keys, the buttons and the pointer do.
/** @import { RfEntry, RfView, StationLabels, SurveyView } from './api.js' */
import * as api from './api.js';
import * as page from './page.js';
import { isSame } from './page.js';
import { drawDetail, drawNeighbours } from './plots.js';

const stationChoice = page.element('station', HTMLSelectElement);
const orderChoice = page.element('order', HTMLSelectElement);
const brushChoice = page.element('brush', HTMLSelectElement);
const section = page.element('neighbours', SVGSVGElement);

/** @type {SurveyView} */
let survey;
/** @type {RfEntry[]} */
let queue = [];
/** Where in the queue the user is. A neighbour can be shown without leaving that place. */
let cursor = 0;
/** @type {RfView | undefined} */
let view;
/** Behind each neighbour, in the view's order. @type {Element[]} */
let bands = [];
/** What undoes each step, and the RF that was shown then. @type {{ previous: StationLabels, shown: RfEntry }[]} */
const history = [];
/** Over rows of the neighbours. @type {{ view: RfView, from: number, to: number, keep: boolean } | undefined} */
let drag;

/** Settles when the last action has ended. */
let lastAction = Promise.resolve();
let failureCount = 0;
let isTuning = false;
let crustIsOld = false;
let crustIsLoading = false;

/**
 * Actions run one after another, so that a quick key acts on what the key before it led to.
 * After a failure those that wait are dropped, since they were meant for RFs that never came up.
 * @param {() => Promise<unknown>} action
 */
function act(action) {
    if (isTuning) return;
    const failuresBefore = failureCount;
    lastAction = lastAction.then(async () => {
        if (failureCount !== failuresBefore) return;
        try {
            await action();
        } catch (error) {
            failureCount++;
            page.status(messageOf(error), true);
        }
    });
}

/** @param {unknown} error */
const messageOf = error => (error instanceof Error ? error.message : '');

const isByDoubt = () => orderChoice.value === 'Doubt';

async function loadSurvey() {
    survey = await api.survey();
    page.showSurvey(survey);
}

function draw() {
    if (!view) return;
    page.showRf(view);
    drawDetail(page.element('detail', SVGSVGElement), view);
    bands = drawNeighbours(section, view);
    page.markQueue(queue, view.rf);
}

/** A large station's stack is slow, so labelling does not wait for it, and only the latest state is computed. */
async function updateCrust() {
    crustIsOld = true;
    if (crustIsLoading) return;
    crustIsLoading = true;
    try {
        while (crustIsOld && view) {
            crustIsOld = false;
            const crust = await api.crust(view.rf.station);
            if (!crustIsOld) page.showCrust(crust);
        }
    } catch (error) {
        page.element('crust').textContent = messageOf(error);
    } finally {
        crustIsLoading = false;
    }
}

/** @param {RfEntry} rf */
async function show(rf, { labelsChanged = false } = {}) {
    const isOtherStation = view?.rf.station !== rf.station;
    view = await api.view(rf);
    const place = queue.findIndex(entry => isSame(rf, entry));
    if (place >= 0) cursor = place;
    draw();
    page.element('surface').classList.toggle('stale', isOtherStation);
    if (labelsChanged || isOtherStation) void updateCrust();
}

/** Shows a neighbour without losing the user's place among the doubtful. @param {RfEntry} rf */
async function glance(rf, { labelsChanged = false } = {}) {
    const place = cursor;
    await show(rf, { labelsChanged });
    if (isByDoubt()) cursor = place;
}

async function loadQueue() {
    queue = await api.queue(stationChoice.value, orderChoice.value);
    cursor = 0;
    page.showQueue(queue);
    const first = queue.at(0) ?? view?.rf;
    if (first) await show(first, { labelsChanged: true });
    if (queue.length === 0) {
        const listsLabelled = orderChoice.value === 'Labelled';
        page.status(listsLabelled ? 'Nothing here has a label yet.' : 'No RF here is left without a label.');
    }
}

/**
 * The page changes only when the server has stored the labels. Returns those that they replaced.
 * @param {StationLabels} change
 */
async function store(change) {
    const previous = await api.label(change).catch(error => {
        throw new Error(`Not stored. ${error.message}`);
    });
    for (const [index, { id, keep }] of change.labels.entries()) {
        if (previous.labels[index].keep !== null) survey.labelCount--;
        if (keep !== null) survey.labelCount++;
        const listed = queue.find(entry => entry.station === change.station && entry.id === id);
        if (listed) listed.label = keep;
    }
    page.showSurvey(survey);
    return previous;
}

/** @param {boolean | null} keep */
function describeLabel(keep) {
    if (keep === null) return 'label withdrawn';
    return keep ? 'kept' : 'rejected';
}

/**
 * @param {RfEntry[]} rfs Of one station.
 * @param {boolean | null} keep Null withdraws their labels.
 * @param {RfEntry} shown Where an undo leads back to.
 */
async function label(rfs, keep, shown) {
    const { station } = rfs[0];
    const previous = await store({ station, labels: rfs.map(({ id }) => ({ id, keep })) });
    history.push({ previous, shown });
    page.element('undo', HTMLButtonElement).disabled = false;
    const which = rfs.length > 1 ? `${rfs.length} RFs` : page.timeOf(rfs[0]);
    page.status(`Stored: ${station}, ${which}, ${describeLabel(keep)}.`);
}

/** Labels the RF that is shown and, if it is the list's, goes on to the next. @param {boolean | null} keep */
async function decide(keep) {
    if (!view) return;
    const { rf } = view;
    const byDoubt = isByDoubt();
    await label([rf], keep, rf);
    if (keep === null || !isSame(rf, queue[cursor])) return glance(rf, { labelsChanged: true });
    if (byDoubt) return showNextDoubtful();
    return show(queue[cursor + 1] ?? rf, { labelsChanged: true });
}

/** Each label changes which RFs are doubtful. Those that the user has passed keep their places. */
async function showNextDoubtful() {
    const passed = queue.filter((entry, index) => index <= cursor || entry.label !== null);
    const doubtful = await api.queue(stationChoice.value, 'Doubt');
    const ahead = doubtful.filter(entry => !passed.some(other => isSame(entry, other)));
    if (ahead.length === 0) return loadQueue();
    queue = [...passed, ...ahead];
    page.showQueue(queue);
    return show(ahead[0], { labelsChanged: true });
}

async function undo() {
    const step = history.at(-1);
    if (!step) return page.status('There is nothing to undo.');
    await store(step.previous);
    history.pop();
    page.element('undo', HTMLButtonElement).disabled = history.length === 0;
    page.status('Stored: the last step is undone.');
    await show(step.shown, { labelsChanged: true });
}

/** From a neighbour, either way leads back to the list. @param {number} step */
async function moveInQueue(step) {
    const isOnList = view !== undefined && isSame(view.rf, queue[cursor]);
    const next = queue[isOnList ? cursor + step : cursor];
    if (next) await show(next);
}

/** @param {number} step */
async function moveInStation(step) {
    if (!view) return;
    const { rf: shown, neighbours } = view;
    const row = neighbours.findIndex(({ rf }) => rf.id === shown.id);
    const next = neighbours[row + step];
    if (next) await glance(next.rf);
}

async function tune() {
    const button = page.element('tune', HTMLButtonElement);
    button.disabled = true;
    isTuning = true;
    page.status('Fine-tuning, and scoring every RF again…');
    try {
        const result = await api.tune();
        await loadSurvey();
        await loadQueue();
        page.showTuning(result);
    } finally {
        button.disabled = false;
        isTuning = false;
    }
}

/** The neighbour nearest the pointer. @param {PointerEvent} event */
function rowAt(event) {
    const row = bands.findIndex(band => band.getBoundingClientRect().top <= event.clientY);
    return row < 0 ? bands.length - 1 : row;
}

/** A press that has not left its row is a click, and covers nothing. @param {number} row */
function dragCovers(row) {
    if (!drag || drag.from === drag.to) return false;
    return row >= Math.min(drag.from, drag.to) && row <= Math.max(drag.from, drag.to);
}

function paintDrag() {
    for (const [row, band] of bands.entries()) {
        band.classList.toggle('to-keep', dragCovers(row) && drag?.keep === true);
        band.classList.toggle('to-reject', dragCovers(row) && drag?.keep === false);
    }
}

/** @param {PointerEvent} event */
function startDrag(event) {
    if (!view || event.button !== 0) return;
    const row = rowAt(event);
    const brushKeeps = brushChoice.value === 'keep';
    drag = { view, from: row, to: row, keep: event.shiftKey ? !brushKeeps : brushKeeps };
    section.setPointerCapture(event.pointerId);
}

/** @param {PointerEvent} event */
function extendDrag(event) {
    if (!drag) return;
    drag.to = rowAt(event);
    paintDrag();
}

/** A click shows a neighbour, and a drag labels all that it covers. Neither counts if the view changed meanwhile. */
function finishDrag() {
    if (drag && drag.view === view) {
        const { from, to, keep } = drag;
        const { rf: shown, neighbours } = view;
        const covered = neighbours.filter((_, row) => dragCovers(row)).map(({ rf }) => rf);
        act(async () => {
            if (from === to) return glance(neighbours[from].rf);
            await label(covered, keep, shown);
            return glance(shown, { labelsChanged: true });
        });
    }
    clearDrag();
}

function clearDrag() {
    drag = undefined;
    paintDrag();
}

/** @type {Record<string, (() => Promise<unknown>) | undefined>} */
const keyActions = {
    k: () => decide(true),
    r: () => decide(false),
    w: () => decide(null),
    u: undo,
    arrowleft: () => moveInQueue(-1),
    arrowright: () => moveInQueue(1),
    arrowdown: () => moveInStation(-1),
    arrowup: () => moveInStation(1),
};

/** The browser keeps all its shortcuts but that for undo. @param {KeyboardEvent} event */
function actionOf(event) {
    const key = event.key.toLowerCase();
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
    if (!isShortcut) return keyActions[key];
    return key === 'z' && !event.shiftKey ? undo : undefined;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    if (event.key === 'Escape') clearDrag();
    const action = actionOf(event);
    if (!action || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();

    // A key that is held down moves, but does not label what nobody has looked at.
    if (!event.repeat || event.key.startsWith('Arrow')) act(action);
}

/** @param {MouseEvent} event */
function onQueueClick(event) {
    const rows = [...page.element('queue').children];
    const place = rows.findIndex(row => event.composedPath().includes(row));
    const rf = queue[place];
    if (rf) act(() => show(rf));
}

/** Only one station's RFs have an order in back-azimuth. */
function onStationOrOrderChange() {
    const byBackAzimuth = orderChoice.options[1];
    byBackAzimuth.disabled = stationChoice.value === '';
    if (byBackAzimuth.disabled && byBackAzimuth.selected) orderChoice.selectedIndex = 0;
    page.status('');
    act(loadQueue);
}

async function start() {
    await loadSurvey();
    stationChoice.append(...survey.stations.map(name => new Option(name, name)));
    await loadQueue();
}

section.addEventListener('pointerdown', startDrag);
section.addEventListener('pointermove', extendDrag);
section.addEventListener('pointerup', finishDrag);
section.addEventListener('pointercancel', clearDrag);
document.addEventListener('keydown', onKey);
page.element('keep').addEventListener('click', () => act(() => decide(true)));
page.element('reject').addEventListener('click', () => act(() => decide(false)));
page.element('undo').addEventListener('click', () => act(undo));
page.element('tune').addEventListener('click', () => act(tune));
page.element('queue').addEventListener('click', onQueueClick);

// A menu that kept the focus would take the keys.
for (const choice of [stationChoice, orderChoice, brushChoice]) choice.addEventListener('change', () => choice.blur());
stationChoice.addEventListener('change', onStationOrOrderChange);
orderChoice.addEventListener('change', onStationOrOrderChange);

new ResizeObserver(draw).observe(section);
act(start);
