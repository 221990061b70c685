// The server's answers. Review/Messages.cs defines them.

/**
 * @typedef {object} SurveyView
 * @property {string} name
 * @property {string} model
 * @property {number} threshold
 * @property {string[]} stations
 * @property {number} rfCount
 * @property {number} labelCount
 */

/**
 * @typedef {object} RfEntry
 * @property {string} station
 * @property {string} id
 * @property {string} time
 * @property {number} backAzimuthDeg
 * @property {number} distanceDeg
 * @property {number | null} quality
 * @property {boolean} keep
 * @property {boolean | null} label
 */

/**
 * @typedef {object} RfView
 * @property {RfEntry} rf
 * @property {number | null} magnitude
 * @property {number} depthKm
 * @property {number | null} snr
 * @property {number | null} fitPercent
 * @property {number | null} correlation
 * @property {string[]} failedRules
 * @property {number} startS
 * @property {number} endS
 * @property {number[]} radial
 * @property {number[] | null} transverse
 * @property {number[] | null} stack
 * @property {number} keptCount
 * @property {number} rfCount
 * @property {{ rf: RfEntry, radial: number[] }[]} neighbours
 * @property {'P' | 'S'} phase
 */

/**
 * @typedef {object} CrustView
 * @property {number} thicknessKm
 * @property {number} kappa
 * @property {number} rfCount
 * @property {string} svg
 */

/**
 * @typedef {object} StationLabels
 * @property {string} station
 * @property {{ id: string, keep: boolean | null }[]} labels
 */

/**
 * @typedef {object} TuningView
 * @property {string} from
 * @property {number} labelCount
 * @property {number} before
 * @property {number} after
 * @property {number} constant
 * @property {number} keptCount
 * @property {number} rfCount
 */

const token = new URLSearchParams(location.search).get('token') ?? '';

/** @param {object} body @returns {RequestInit} */
function post(body) {
    return { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {RequestInit} [options] Without them it is a GET.
 */
async function call(route, query, options) {
    const address = `api/${route}?${new URLSearchParams({ ...query, token })}`;
    const response = await fetch(address, options).catch(() => {
        throw new Error('The server does not answer. Start moho review again, and open the address that it prints.');
    });
    if (!response.ok) {
        const explanation = await response.text();
        throw new Error(explanation || response.statusText);
    }
    return response.json();
}

/** @type {() => Promise<SurveyView>} */
export const survey = () => call('survey', {});

/** An empty station is all of them. @type {(station: string, order: string) => Promise<RfEntry[]>} */
export const queue = (station, order) => call('queue', station ? { station, order } : { order });

/** @type {(rf: { station: string, id: string }) => Promise<RfView>} */
export const view = ({ station, id }) => call('rf', { station, id });

/** @type {(station: string) => Promise<CrustView | null>} */
export const crust = station => call('crust', { station });

/**
 * Resolves once the labels are on disk, with those that they replaced.
 * @type {(labels: StationLabels) => Promise<StationLabels>}
 */
export const label = labels => call('labels', {}, post(labels));

/** @type {() => Promise<TuningView>} */
export const tune = () => call('tune', {}, post({}));
