using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>
/// Whatever is done to a survey, in whatever order, it shows what a run from scratch would, or nothing.
/// </summary>
public sealed class RandomHistoryTests : IDisposable
{
    private const int Actions = 12;

    private static readonly string[] Commands = ["compute", "qc", "denoise", "hk", "report", "run"];

    private static readonly string[][] SettingChoices =
    [
        ["deconvolution.gaussian=1.2", "deconvolution.gaussian=1.5"],
        ["events.max_distance_deg=70", "events.max_distance_deg=90"],
        ["quality.model=default", "quality.model=self", "quality.model=rules"],
        ["rules.max_peak=0.46", "rules.max_peak=1"],
        ["denoise.rfs=kept", "denoise.rfs=all"],
        ["denoise.adapt=true", "denoise.adapt=false"],
        ["denoise.min_station_rfs=6", "denoise.min_station_rfs=4"],
        ["bins.back_azimuth_deg=60", "bins.back_azimuth_deg=90"],
        ["hk.vp_km_s=6.5", "hk.vp_km_s=6.1"],
        ["stations.XX.TWO.vp_km_s=6.6", "stations.XX.TWO.vp_km_s=6.2"],
        ["crust.input=virtual", "crust.input=kept"],
        ["run.seed=2", "run.seed=3"],
    ];

    private readonly ToyArray _array = new();
    private readonly List<string> _history = [];

    // What the labels should come to, worked out here without the product's code.
    private readonly Dictionary<(string Station, int Number), bool?> _labels = [];
    private readonly Dictionary<(string File, string Station, int Number), bool> _imported = [];
    private readonly Dictionary<string, (string Station, int Number, bool Keep)[]> _labelFiles = [];

    private Random _random = new(0);
    private int _events = ToyArray.FirstEvents;
    private int _folders;

    /// <summary>More histories can be asked for with <c>MOHO_HISTORIES</c>.</summary>
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("MOHO_HISTORIES") ?? "8", CultureInfo.InvariantCulture)
            ),
        ];

    public void Dispose() => _array.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_command_leaves_an_outdated_result_and_a_run_ends_as_one_from_scratch(int seed)
    {
        _random = new(seed);
        string earth = _array.WriteEarthModel(crustVp: 5.8);
        _array.Moho("run", "--set", $"events.earth_model={earth}", "--set", $"crust.input={Pick("kept", "virtual")}");
        for (int i = 0; i < Actions; i++)
        {
            if (_random.Next(3) == 0)
            {
                Pick<Action>(EditSettings, EditEarthModel, AddRecord, RewriteRecord, ReviseOrigin)();
                continue;
            }

            Pick<Action>(RunCommand, RunCommand, ImportLabels, Review)();
            AssertNothingIsOutdated();
        }

        _array.Moho("run");
        string scratch = NewFolder();
        var labels = _labels
            .Where(label => label.Value is not null)
            .Select(label => (label.Key.Station, label.Key.Number, label.Value!.Value))
            .ToArray();
        string[] labelOptions = labels.Length == 0 ? [] : ["--labels", _array.WriteLabels("all.csv", labels)];
        Command.Run(["run", _array.Input, "-o", scratch, "--config", _array.Folder["out/moho.toml"], .. labelOptions]);
        Require(
            SmallArray.Tables(scratch) == SmallArray.Tables(_array.Output),
            "The tables differ from those of a run from scratch."
        );
        Require(
            Pages(scratch).SequenceEqual(Pages(_array.Output)),
            "The pages differ from those of a run from scratch."
        );
    }

    private static IEnumerable<string> Pages(string survey) =>
        Directory
            .GetFiles(Path.Combine(survey, "report"), "*.html", SearchOption.AllDirectories)
            .Order()
            .Select(File.ReadAllText);

    private static string[] Lines(string survey, string table) => File.ReadAllLines(Path.Combine(survey, table));

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string AnySetting() => Pick(Pick(SettingChoices));

    private (string Station, int Number) AnyRecord() => (Pick(ToyArray.Stations), _random.Next(ToyArray.FirstEvents));

    /// <summary>It has the survey's own name, which the overview shows.</summary>
    private string NewFolder() => _array.Folder[$"other{_folders++}/out"];

    private void Require(bool holds, string what) =>
        Assert.True(holds, $"{what} After:\n{string.Join('\n', _history)}");

    private void Moho(string command, params string[] options)
    {
        _history.Add($"moho {command} {string.Join(' ', options)}");
        _array.Moho(command, options);
    }

    private void RunCommand()
    {
        string command = Pick(Commands);
        string[] skip = command == "run" ? Pick<string[]>([], ["--skip", "report"], ["--skip", "compute"]) : [];
        Moho(command, [.. skip, .. _random.Next(3) > 0 ? ["--set", AnySetting()] : Array.Empty<string>()]);
    }

    private void ImportLabels()
    {
        // Each file begins with a label of its own, so that none is ever a copy of another.
        string file = Pick("a.csv", "b.csv");
        if (!_labelFiles.TryGetValue(file, out var rows) || _random.Next(2) == 0)
        {
            var (station, number) = AnyRecord();
            _labelFiles[file] = rows = [
                ("ONE", file == "a.csv" ? 0 : 1, true),
                (station, Math.Max(2, number), Pick(false, false, true)),
            ];
            _array.WriteLabels(file, rows);
        }

        _history.Add(string.Join(' ', rows));
        Moho(Pick("compute", "run"), "--labels", _array.Folder[file]);
        foreach (var (station, number, keep) in rows.Where(label => _array.Rf(label.Station, label.Number) is not null))
        {
            if (!_imported.TryGetValue((file, station, number), out bool earlier) || earlier != keep)
                _labels[(station, number)] = _imported[(file, station, number)] = keep;
        }
    }

    private void Review()
    {
        var present = ToyArray.Stations.SelectMany(
            _ => Enumerable.Range(0, _events),
            (station, number) => (station, number)
        );
        var (station, number) = Pick([
            .. present.Where(record => _array.Rf(record.station, record.number) is not null),
        ]);
        bool? keep = Pick<bool?>(false, true, null);
        _history.Add($"review {station} {number} {keep}");
        _array.Review(station, number, keep);
        _labels[(station, number)] = keep;
    }

    private void EditSettings()
    {
        string assignment = AnySetting();
        _history.Add($"edit moho.toml: {assignment}");
        Survey survey = new(_array.Output);
        SettingsFile.Write(survey.SettingsPath, survey.ReadSettings().Set(assignment));
    }

    private void EditEarthModel()
    {
        _history.Add("edit the Earth model");
        _array.WriteEarthModel(crustVp: 5 + 2 * _random.NextDouble());
    }

    private void AddRecord()
    {
        _history.Add("add a record");
        _array.WriteRecord(Pick(ToyArray.Stations), _events++, radialGain: Pick(1, 9));
    }

    private void RewriteRecord()
    {
        var (station, number) = AnyRecord();
        _history.Add($"rewrite {station} {number}");
        _array.WriteRecord(station, number, radialGain: Pick(0.8, 1.3));
    }

    /// <summary>Only of the first earthquake, which is near enough that no setting drops its RF meanwhile.</summary>
    private void ReviseOrigin()
    {
        var (station, lateS) = (Pick(ToyArray.Stations), Pick(-12, 0, 14));
        _history.Add($"revise the origin at {station} to {lateS} s late");
        _array.WriteRecord(station, 0, lateS);
    }

    /// <summary>
    /// Holds what is shown against a copy of the survey that has only its RFs and labels, and makes all else anew.
    /// </summary>
    private void AssertNothingIsOutdated()
    {
        string anew = NewFolder();
        Directory.CreateDirectory(Path.Combine(anew, "stations"));
        File.Copy(_array.Folder["out/moho.toml"], Path.Combine(anew, "moho.toml"));
        foreach (string path in Directory.GetFiles(_array.Folder["out/stations"]))
        {
            string copy = Path.Combine(anew, "stations", Path.GetFileName(path));
            File.Copy(path, copy);
            using SqliteConnection connection = new($"Data Source={copy};Pooling=false");
            connection.Open();
            using SqliteCommand forget = new("DELETE FROM results", connection);
            forget.ExecuteNonQuery();
        }

        Command.Run("run", ".", "-o", anew, "--skip", "compute,report", "--threads", "1");
        foreach (string table in new[] { "crust.csv", "denoise-checks.csv" })
            Require(!Lines(_array.Output, table).Except(Lines(anew, table)).Any(), $"{table} has an outdated row.");
        foreach (var (shown, right) in _array.Rfs.Zip(Row.ReadAll(Path.Combine(anew, "receiver-functions.csv"))))
        {
            bool awaitsVerdict = shown["quality"] == "" && shown["decided_by"] != "person";
            Require(shown["keep"] == (awaitsVerdict ? "false" : right["keep"]), "An RF is wrongly kept or rejected.");
            Require(shown["quality"] == "" || shown["quality"] == right["quality"], "An RF has an outdated score.");
        }

        AssertPagesAreAsIfDrawnNow();
    }

    /// <summary>
    /// The tables are known to be right by now, and a report that is drawn afresh reads the same results.
    /// </summary>
    private void AssertPagesAreAsIfDrawnNow()
    {
        string copy = NewFolder();
        foreach (string path in Directory.GetFiles(_array.Output, "*", SearchOption.AllDirectories))
        {
            string relative = Path.GetRelativePath(_array.Output, path);
            if (Regex.IsMatch(relative, "^(report|cache)"))
                continue;
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(copy, relative))!);
            File.Copy(path, Path.Combine(copy, relative));
        }

        string[] shown = [.. Pages(_array.Output).Where(page => !page.Contains("This report is out of date"))];
        if (shown.Length == 0)
            return;
        Command.Run("report", copy, "--threads", "1");
        Require(!shown.Except(Pages(copy)).Any(), "A page is outdated.");
    }
}
