using Moho.Formats;
using Moho.Formats.Models;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Experiments.Simulation;

/// <summary>What a simulation put in, under the column names of the tables that a survey gets out.</summary>
internal static class TruthTables
{
    public const string CrustName = "truth.csv";
    private const string RecordsName = "truth-records.csv";

    public static void Write(
        string folder,
        IReadOnlyList<SimulatedStation> stations,
        IReadOnlyList<RecordTruth> records
    )
    {
        AtomicFile.WriteText(Path.Combine(folder, CrustName), output => WriteCrusts(output, stations));
        AtomicFile.WriteText(Path.Combine(folder, RecordsName), output => WriteRecords(output, records));
        foreach (SimulatedStation station in stations)
        {
            string path = Path.Combine(folder, "layers", $"{station.Simulator.Station}.csv");
            AtomicFile.WriteText(path, output => LayeredModelFile.Write(output, station.Crust.Model));
        }
    }

    private static void WriteCrusts(TextWriter output, IReadOnlyList<SimulatedStation> stations)
    {
        using CsvWriter csv = new(
            output,
            "station",
            "h_km",
            "kappa",
            "vp_km_s",
            "bulk_kappa",
            "bulk_vp_km_s",
            "sediment_km",
            "moho_width_km",
            "dip_deg",
            "anisotropy_percent",
            "drop_depth_km"
        );
        foreach (var (crust, simulator, _) in stations)
        {
            csv.Row(
                $"{simulator.Station}",
                Number(crust.ThicknessKm, 3),
                Number(crust.Kappa, 4),
                Number(crust.VpKmS, 3),
                Number(crust.BulkKappa, 4),
                Number(crust.BulkVpKmS, 3),
                Number(crust.SedimentKm, 3),
                Number(crust.MohoWidthKm, 3),
                Number(crust.DipDeg, 2),
                Number(crust.AnisotropyPercent, 2),
                Number(crust.DropKm, 2)
            );
        }
    }

    private static void WriteRecords(TextWriter output, IReadOnlyList<RecordTruth> records)
    {
        using CsvWriter csv = new(
            output,
            "station",
            "event_time",
            "distance_deg",
            "back_azimuth_deg",
            "slowness_s_per_km",
            "snr",
            "fault"
        );
        foreach (var (station, time, ray, snr, fault) in records)
        {
            csv.Row(
                $"{station}",
                $"{time}",
                Number(ray.DistanceDeg, 3),
                Number(ray.BackAzimuthDeg, 3),
                Number(ray.Slowness.SecondsPerKm, 5),
                Number(double.IsFinite(snr) ? snr : null, 2),
                Names.Word(fault)
            );
        }
    }
}
