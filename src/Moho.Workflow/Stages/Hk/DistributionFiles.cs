using Moho.Formats;
using Moho.Formats.Text;
using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Hk;

/// <summary>The network's whole distribution over H and κ, as NET.STA.csv for each station.</summary>
internal static class DistributionFiles
{
    /// <summary>Crusts that are less probable are left out.</summary>
    private const double LeastProbability = 1e-7;

    public static void Write(SurveyJob job, string folder)
    {
        string name = job.Settings.Crust.Model;
        using CrustModel loaded = ModelCatalogue.LoadCrust(name, job.Survey, job.Request.Device);
        if (loaded is not StackModel model)
        {
            throw new UsageException(
                $"The model {name} gives one H and one kappa, and no distribution. Use the default model."
            );
        }

        void WriteStation(StationResults station)
        {
            ReceiverFunction[] rfs = station.ReadCrustInput(job.Settings.Crust);
            if (rfs.Length == 0)
                return;
            HkSettings hk = job.Settings.HkFor(station.Station);
            ElevationPrior? elevation = station.ElevationPrior(job.Settings.Crust);
            HkSurface surface = model.Read(PhaseStacks.Of(rfs, hk.VpKmS), hk, elevation).Distribution.Probability;
            string path = Path.Combine(folder, Survey.FileName(station.Station) + ".csv");
            AtomicFile.WriteText(path, output => Write(surface, output));
        }

        job.Results.EachStation("Writing distributions", job.Context, WriteStation);
    }

    private static void Write(HkSurface surface, TextWriter output)
    {
        using CsvWriter csv = new(output, "h_km", "kappa", "probability");
        foreach (var (cell, probability) in surface.Values.Index().Where(cell => cell.Item >= LeastProbability))
        {
            var (hKm, kappa) = surface.At(cell);
            csv.Row(CsvWriter.Number(hKm, 3), CsvWriter.Number(kappa, 4), CsvWriter.Number(probability, 9));
        }
    }
}
