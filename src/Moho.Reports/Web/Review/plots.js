// The two plots of traces. Samples are thousandths of the station's typical peak.
/** @import { RfEntry, RfView } from './api.js' */

// The margins of a plot, in pixels.
const LEFT = 78;
const RIGHT = 70;
const BOTTOM = 20;

const TICK_STEP_S = 5;

// In the samples' unit: the typical peak, and where a trace is cut off.
const TYPICAL_PEAK = 1000;
const LOWEST = -1200;
const HIGHEST = 1400;

/**
 * Where a trace is drawn, in pixels.
 * @typedef {object} Lane
 * @property {number} baseline
 * @property {number} peak The height of a typical peak.
 */

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function add(parent, tag, attributes, text = '') {
    const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
    return parent.appendChild(element);
}

/** The classes that show what has been decided about an RF. @param {RfEntry} rf */
export function stateOf(rf) {
    const decision = rf.keep ? 'kept' : 'rejected';
    return rf.label === null ? decision : `${decision} labelled`;
}

/** Traces on a time axis, with text in the margins on either side. */
class Plot {
    /** Empties the element and draws the axis. @param {Element} svg @param {RfView} view */
    constructor(svg, view) {
        const { width, height } = svg.getBoundingClientRect();
        this.width = width;
        this.traceWidth = width - LEFT - RIGHT;
        this.bottom = height - BOTTOM;
        svg.replaceChildren();
        this.background = add(svg, 'g', {});

        const labelY = this.bottom + 15;
        for (let time = 0; time <= view.endS; time += TICK_STEP_S) {
            const x = LEFT + (this.traceWidth * (time - view.startS)) / (view.endS - view.startS);
            add(svg, 'line', { class: 'grid', x1: x, x2: x, y1: 0, y2: this.bottom + 3 });
            add(svg, 'text', { class: 'tick', x, y: labelY }, `${time}`);
        }
        add(
            svg,
            'text',
            { x: LEFT + this.traceWidth + 14, y: labelY },
            view.phase === 'S' ? 's before S' : 's after P',
        );
    }

    /** A trace as the points of a polyline. @param {number[]} samples @param {Lane} lane */
    points(samples, lane, low = LOWEST, high = HIGHEST) {
        const points = samples.map((sample, index) => {
            const clipped = Math.min(high, Math.max(low, sample));
            const x = LEFT + (this.traceWidth * index) / (samples.length - 1);
            const y = lane.baseline - (lane.peak * clipped) / TYPICAL_PEAK;
            return `${x.toFixed(1)},${y.toFixed(1)}`;
        });
        return points.join(' ');
    }

    /** @param {Element} parent @param {number[]} samples @param {Lane} lane */
    addWiggle(parent, samples, lane) {
        const backAlongBaseline = `${LEFT + this.traceWidth},${lane.baseline} ${LEFT},${lane.baseline}`;
        const above = this.points(samples, lane, 0, HIGHEST);
        const below = this.points(samples, lane, LOWEST, 0);
        add(parent, 'polygon', { class: 'positive', points: `${above} ${backAlongBaseline}` });
        add(parent, 'polygon', { class: 'negative', points: `${below} ${backAlongBaseline}` });
        add(parent, 'polyline', { class: 'curve', points: this.points(samples, lane) });
    }

    /** @param {Element} parent @param {Lane} lane @param {string} text */
    addLeftText(parent, lane, text) {
        add(parent, 'text', { class: 'side', x: LEFT - 8, y: lane.baseline }, text);
    }

    /** @param {Element} parent @param {Lane} lane @param {string | undefined} text */
    addRightText(parent, lane, text) {
        add(parent, 'text', { class: 'mark', x: this.width - RIGHT + 8, y: lane.baseline }, text);
    }
}

/**
 * The station's stack, the radial with that stack laid over it, and the transverse.
 * @param {Element} svg
 * @param {RfView} view
 */
export function drawDetail(svg, view) {
    const plot = new Plot(svg, view);
    const peak = 0.27 * plot.bottom;
    const stack = { name: 'Stack', samples: view.stack, baseline: 0.3 * plot.bottom, peak };
    const isOfS = view.phase === 'S';
    const radial = { name: isOfS ? 'Sp' : 'Radial', samples: view.radial, baseline: 0.6 * plot.bottom, peak };
    const transverse = { name: 'Transverse', samples: view.transverse, baseline: 0.86 * plot.bottom, peak };
    for (const lane of isOfS ? [stack, radial] : [stack, radial, transverse]) {
        plot.addLeftText(svg, lane, lane.name);
        if (lane.samples) {
            const group = add(svg, 'g', { id: lane.name.toLowerCase() });
            plot.addWiggle(group, lane.samples, lane);
        } else {
            add(svg, 'text', { class: 'mark', x: LEFT + 8, y: lane.baseline }, 'none');
        }
    }

    plot.addRightText(svg, stack, `${view.keptCount} of ${view.rfCount}`);
    if (view.stack) {
        add(svg, 'polyline', { class: 'ghost', points: plot.points(view.stack, radial) });
        plot.addRightText(svg, radial, '- - stack');
    }
}

/** An RF's label or, if it has none, its score. @param {RfEntry} rf */
function labelOrScore(rf) {
    if (rf.label === null) return rf.quality?.toFixed(2);
    return rf.label ? '✓ keep' : '✗ reject';
}

/**
 * Back-azimuth rises upward. Returns each neighbour's band, in the view's order.
 * @param {Element} svg
 * @param {RfView} view
 */
export function drawNeighbours(svg, view) {
    const plot = new Plot(svg, view);
    const pitch = Math.min(48, plot.bottom / (view.neighbours.length + 1));
    return view.neighbours.map(({ rf, radial }, index) => {
        const lane = { baseline: plot.bottom - (index + 0.5) * pitch, peak: 1.3 * pitch };
        const row = add(svg, 'g', { class: `row ${stateOf(rf)}` });
        plot.addWiggle(row, radial, lane);
        plot.addLeftText(row, lane, `${rf.backAzimuthDeg.toFixed(0)}°`);
        plot.addRightText(row, lane, labelOrScore(rf));

        const band = { x: 0, y: lane.baseline - pitch / 2, width: plot.width, height: pitch, rx: 4 };
        return add(plot.background, 'rect', { class: rf.id === view.rf.id ? 'band current' : 'band', ...band });
    });
}
