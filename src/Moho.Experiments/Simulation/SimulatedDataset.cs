using Moho.Formats;
using Moho.Formats.Datasets;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Simulation;

/// <summary>
/// A training set: the RFs of one station of the prior after another,
/// each with its noise-free twin, processed as the settings say.
/// </summary>
/// <param name="crust">For every station, in place of the prior's.</param>
internal sealed class SimulatedDataset(StationPrior prior, CrustTruth? crust, MohoSettings settings, RunContext run)
{
    /// <summary>So many records in a row that give no RF show that none will.</summary>
    private const int MaxFailuresInARow = 2000;

    /// <summary>How much longer a record is at either end than what is read of it.</summary>
    private const double MarginS = 5;

    private readonly StationPrior _prior = prior with
    {
        Conditions = prior.Conditions with
        {
            SampleRateHz = settings.Records.SampleRateHz,
            BeforeS = settings.Records.ReadBeforeS + MarginS,
            AfterS = settings.Records.ReadAfterS + MarginS,
        },
    };

    /// <summary>Returns the number of stations. The last may have lost some of its earthquakes to the count.</summary>
    public int Write(string path, int count, string recipe)
    {
        HashSet<int> stations = [];
        IEnumerable<DatasetRf> CountedRows(Action step)
        {
            foreach (DatasetRf row in Rows(count))
            {
                stations.Add(row.Station);
                step();
                yield return row;
            }
        }

        DatasetLayout layout = Layout(count, recipe);
        run.Log.Track("Simulating RFs", count, step =>
            AtomicFile.Write(path, stream => DatasetWriter.Write(stream, layout, CountedRows(step)))
        );
        return stations.Count;
    }

    /// <summary>A record that <c>moho compute</c> would refuse gives no row.</summary>
    public IEnumerable<DatasetRf> Rows(int count)
    {
        int fullBatch = Math.Max(DatasetLayout.BlockRows, 16 * run.Threads);
        using IEnumerator<PlannedRow> planned = PlannedRows().GetEnumerator();
        int made = 0;
        int failuresInARow = 0;
        while (made < count)
        {
            var batch = new PlannedRow[Math.Min(count - made, fullBatch)];
            for (int i = 0; i < batch.Length && planned.MoveNext(); i++)
                batch[i] = planned.Current;
            DatasetRf[] rows = [.. run.Map(batch, Simulate).OfType<DatasetRf>()];

            made += rows.Length;
            failuresInARow = rows.Length > 0 ? 0 : failuresInARow + batch.Length;
            if (failuresInARow >= MaxFailuresInARow)
            {
                throw new MohoException(
                    "No simulated record gives an RF. "
                        + "Check that teleseismic P can pass through the model, with moho synth arrivals."
                );
            }

            foreach (DatasetRf row in rows)
                yield return row;
        }
    }

    private DatasetLayout Layout(int count, string recipe)
    {
        double rateHz = settings.Records.SampleRateHz;
        int before = (int)Math.Round(settings.Records.BeforeS * rateHz);
        int after = (int)Math.Round(settings.Records.AfterS * rateHz);
        return new(
            count,
            StartS: -before / rateHz,
            IntervalS: 1 / rateHz,
            Samples: before + after + 1,
            settings.Deconvolution.Gaussian,
            settings.Records.Rotation,
            MaxLayers: crust?.Model.Layers.Count ?? CrustPrior.MaxLayers,
            settings.Run.Seed,
            recipe
        );
    }

    /// <summary>Every earthquake of one station after another, for as long as they are asked for.</summary>
    private IEnumerable<PlannedRow> PlannedRows()
    {
        for (int index = 0; index < int.MaxValue; index++)
        {
            SimulatedStation station = _prior.Draw(settings.Run.Seed, index, crust);
            foreach (Earthquake earthquake in station.Earthquakes)
                yield return new(index, station, earthquake);
        }
    }

    private DatasetRf? Simulate(PlannedRow planned)
    {
        var (index, station, earthquake) = planned;
        SimulatedRecord? record = station.Simulator.Record(earthquake);
        if (record is null)
            return null;
        RfPair? pair = record.ReceiverFunctions(settings.Records, settings.Deconvolution).Value;
        return pair is null ? null : new(index, pair, earthquake.Magnitude!.Value, record.Fault, station.Crust);
    }

    /// <summary>One earthquake at one station, yet to be simulated.</summary>
    private readonly record struct PlannedRow(int StationIndex, SimulatedStation Station, Earthquake Earthquake);
}
