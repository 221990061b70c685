// Puts the server's answers on the page. All of it goes in as text.
/** @import { CrustView, RfEntry, RfView, SurveyView, TuningView } from './api.js' */
import { stateOf } from './plots.js';

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 */
export function element(id, type) {
    const found = document.getElementById(id);
    if (!found || (type && !(found instanceof type))) throw new Error(`The page has no element ${id}.`);
    return /** @type {T} */ (/** @type {Element} */ (found));
}

/** @param {RfEntry} rf @param {RfEntry | undefined} other */
export const isSame = (rf, other) => rf.station === other?.station && rf.id === other.id;

/** The origin time, to the minute. @param {RfEntry} rf */
export const timeOf = rf => rf.time.slice(0, 'YYYY-MM-DDThh:mm'.length).replace('T', ' ');

/** @param {RfEntry} rf */
const dateOf = rf => rf.time.slice(0, 'YYYY-MM-DD'.length);

/** @param {string} tag @param {string} text */
function make(tag, text) {
    const made = document.createElement(tag);
    made.textContent = text;
    return made;
}

/** @param {number} share */
const percent = share => `${(100 * share).toFixed(0)} %`;

/** @param {number} count */
const whole = count => count.toLocaleString('en');

/** Fills a list of terms and their values. @param {string} id @param {[string, string | undefined][]} rows */
function list(id, rows) {
    element(id).replaceChildren(...rows.flatMap(([term, value]) => [make('dt', term), make('dd', value ?? '–')]));
}

/** @param {string} text */
export function status(text, isError = false) {
    element('status').textContent = text;
    element('status').className = isError ? 'error' : '';
}

/** @param {SurveyView} survey */
export function showSurvey(survey) {
    element('survey').textContent = survey.name;
    element('model').textContent = survey.model;
    element('progress').textContent = `${whole(survey.labelCount)} of ${whole(survey.rfCount)} labelled`;
    element('threshold').style.width = `${100 * survey.threshold}%`;
}

/** A row's last cell is for its mark. @param {RfEntry[]} queue */
export function showQueue(queue) {
    const rows = document.createDocumentFragment();
    for (const rf of queue) {
        const cells = [rf.station, dateOf(rf), rf.quality?.toFixed(2) ?? '', ''];
        const row = document.createElement('li');
        row.append(...cells.map(text => make('span', text)));
        rows.append(row);
    }
    element('queue').replaceChildren(rows);
}

/** @param {boolean | null} label */
function markOf(label) {
    if (label === null) return { className: '', symbol: '' };
    return label ? { className: 'kept', symbol: '✓' } : { className: 'rejected', symbol: '✗' };
}

/** Brings the list's marks up to date. @param {RfEntry[]} queue @param {RfEntry | undefined} shown */
export function markQueue(queue, shown) {
    for (const [index, row] of [...element('queue').children].entries()) {
        const mark = markOf(queue[index].label);
        if (row.className !== mark.className) {
            row.className = mark.className;
            row.children[3].textContent = mark.symbol;
        }

        const isShown = isSame(queue[index], shown);
        row.ariaCurrent = isShown ? 'true' : null;
        if (isShown) row.scrollIntoView({ block: 'nearest' });
    }
}

/** Who has decided about an RF, and how. @param {RfEntry} rf */
function describeDecision(rf) {
    if (rf.label !== null) return rf.keep ? 'Kept by you' : 'Rejected by you';
    if (rf.quality === null) return 'Not scored';
    return rf.keep ? 'The model keeps it' : 'The model rejects it';
}

/** @param {RfView} view */
function describeEarthquake({ rf, magnitude, depthKm }) {
    const facts = [timeOf(rf)];
    if (magnitude !== null) facts.push(`M ${magnitude.toFixed(1)}`);
    facts.push(`${depthKm.toFixed(0)} km deep`);
    facts.push(`Δ ${rf.distanceDeg.toFixed(0)}°`);
    facts.push(`back-azimuth ${rf.backAzimuthDeg.toFixed(0)}°`);
    return facts.join(' · ');
}

/** @param {RfView} view */
export function showRf(view) {
    const { rf } = view;
    element('crust-heading').style.visibility = view.phase === 'S' ? 'hidden' : '';
    element('name').textContent = rf.station;
    element('state').className = `chip ${stateOf(rf)}`;
    element('state').textContent = describeDecision(rf);
    element('event').textContent = describeEarthquake(view);
    element('needle').hidden = rf.quality === null;
    element('needle').style.left = `${100 * (rf.quality ?? 0)}%`;
    const failedRules = view.failedRules.join(', ') || 'none';
    list('scores', [
        ['Quality', rf.quality?.toFixed(2)],
        ['Correlation with the stack', view.correlation?.toFixed(2)],
        ['Signal-to-noise ratio', view.snr?.toFixed(1)],
        ['Fit', view.fitPercent === null ? undefined : percent(view.fitPercent / 100)],
        ['Rules that it fails', rf.quality === null ? undefined : failedRules],
    ]);
}

/** @param {CrustView | null} crust */
export function showCrust(crust) {
    const image = element('surface', HTMLImageElement);
    image.hidden = !crust;
    image.className = '';
    if (!crust) {
        element('crust').textContent = 'No RF is kept';
        return;
    }
    image.src = `data:image/svg+xml,${encodeURIComponent(crust.svg)}`;
    const estimate = `H ${crust.thicknessKm.toFixed(1)} km · κ ${crust.kappa.toFixed(2)}`;
    element('crust').textContent = `${estimate} · ${whole(crust.rfCount)} kept`;
}

/** @param {TuningView} tuning */
export function showTuning(tuning) {
    list('agreement', [
        ['Agreement on held-out labels', percent(tuning.after)],
        ['Before tuning', percent(tuning.before)],
        ['Always the commoner label', percent(tuning.constant)],
    ]);
    element('tuned').textContent =
        `Each of ${whole(tuning.labelCount)} labels was judged by a model tuned from “${tuning.from}” ` +
        'without it. Doubtful RFs are the hard ones: expect more on the rest.';
    const kept = `${whole(tuning.keptCount)} of ${whole(tuning.rfCount)}`;
    status(`The tuned model has scored every RF again: ${kept} are kept.`);
}
