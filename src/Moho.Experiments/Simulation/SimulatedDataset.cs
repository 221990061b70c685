using Moho.Formats;
using Moho.Formats.Datasets;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Simulation;

/// <summary>A training set: the RFs of one station of the prior after another, each with its noise-free twin, processed as the settings say.</summary>
/// <param name="crust">For every station, in place of the prior's.</param>
internal sealed class SimulatedDataset(StationPrior prior, CrustTruth? crust, MohoSettings settings, RunContext run)
{
    /// <summary>So many records in a row that give no RF show that none will.</summary>
    private const int MaxBarren = 2000;

    private readonly StationPrior _prior = prior with
    {
        Conditions = prior.Conditions with
        {
            SampleRateHz = settings.Records.SampleRateHz,
            BeforeS = settings.Records.ReadBeforeS + 5,
            AfterS = settings.Records.ReadAfterS + 5,
        },
    };

    /// <summary>Returns the number of stations. The last may have lost some of its earthquakes to the count.</summary>
    public int Write(string path, int count, string recipe)
    {
        double rate = settings.Records.SampleRateHz;
        int before = (int)Math.Round(settings.Records.BeforeS * rate),
            after = (int)Math.Round(settings.Records.AfterS * rate);
        DatasetLayout layout = new(
            count,
            -before / rate,
            1 / rate,
            before + after + 1,
            settings.Deconvolution.Gaussian,
            settings.Records.Rotation,
            crust?.Model.Layers.Count ?? CrustPrior.MaxLayers,
            settings.Run.Seed,
            recipe
        );
        HashSet<int> stations = [];
        run.Log.Track("Simulating RFs", count, step => AtomicFile.Write(path, stream => DatasetWriter.Write(
                    stream,
                    layout,
                    Rows(count)
                        .Select(row =>
                        {
                            stations.Add(row.Station);
                            step();
                            return row;
                        })
                )));
        return stations.Count;
    }

    /// <summary>A record that <c>moho compute</c> would refuse gives no row.</summary>
    public IEnumerable<DatasetRf> Rows(int count)
    {
        using IEnumerator<(int, SimulatedStation, Earthquake)> records = Records().GetEnumerator();
        for (int made = 0, barren = 0; made < count; )
        {
            var batch = new (int Index, SimulatedStation Station, Earthquake Earthquake)[
                Math.Min(count - made, Math.Max(DatasetLayout.BlockRows, 16 * run.Threads))
            ];
            for (int i = 0; i < batch.Length && records.MoveNext(); i++)
                batch[i] = records.Current;
            DatasetRf[] rows =
            [
                .. run.Map(batch, item => Row(item.Index, item.Station, item.Earthquake)).OfType<DatasetRf>(),
            ];
            (made, barren) = (made + rows.Length, rows.Length > 0 ? 0 : barren + batch.Length);
            if (barren >= MaxBarren)
            {
                throw new MohoException(
                    "No simulated record gives an RF. Check that teleseismic P can pass through the model, with moho synth arrivals."
                );
            }
            foreach (DatasetRf row in rows)
                yield return row;
        }
    }

    private IEnumerable<(int, SimulatedStation, Earthquake)> Records() =>
        from index in Enumerable.Range(0, int.MaxValue)
        let station = _prior.Draw(settings.Run.Seed, index, crust)
        from earthquake in station.Earthquakes
        select (index, station, earthquake);

    private DatasetRf? Row(int index, SimulatedStation station, Earthquake earthquake) =>
        station.Simulator.Record(earthquake) is { } record
        && record.ReceiverFunctions(settings.Records, settings.Deconvolution).Value is { } pair
            ? new(index, pair, earthquake.Magnitude!.Value, record.Fault, station.Crust)
            : null;
}
