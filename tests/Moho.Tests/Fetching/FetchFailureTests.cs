using System.Diagnostics;

namespace Moho.Tests.Fetching;

public class FetchFailureTests() : FetchFixture(stations: 5, events: 6)
{
    private string RecordsFolder => Path.Combine(Data, "records");

    [Fact]
    public void Every_passing_fault_and_an_interruption_leave_the_same_records_as_a_sound_server()
    {
        Fetch(0, "-o", Folder["sound"]);
        Server.ForgetCalls();
        Server.Behaviour = EveryFaultInTurn;
        Assert.Contains("Interrupted", Fetch(1, "--connections", "1"));
        int saved = Records.Length;
        Assert.InRange(saved, 1, 29);

        Interrupt = new();
        Assert.Contains(
            $"{30 - saved} fetched, {saved} already there, 0 incomplete, 0 with no data, 0 failed",
            Fetch(0, "--connections", "1")
        );
        Assert.Equal(Contents(Folder["sound/records"]), Contents(RecordsFolder));
        Assert.Contains("30 RFs", Moho(0, "compute", Data, "-o", Folder["out"]));
    }

    [Fact]
    public void What_a_kill_leaves_behind_does_no_harm()
    {
        Fetch(0);
        var whole = Contents(RecordsFolder);
        string journal = Path.Combine(Data, ".fetch", "journal.tsv");
        File.WriteAllBytes(journal, File.ReadAllBytes(journal)[..^200]);
        File.Move(Records[0], $"{Records[0]}.{Guid.NewGuid():N}.tmp");
        Assert.Contains("1 fetched, 29 already there", Fetch(0));
        Assert.Equal(whole, Contents(RecordsFolder));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(500)]
    public void One_window_that_the_server_cannot_give_costs_no_other(int status)
    {
        string? badLine = null;
        Server.Misbehave("dataselect", (call, right) =>
        {
            badLine ??= call.Lines[7];
            return call.Lines.Contains(badLine) ? FdsnReply.Error(status, "Bad \u001b[2Jblock") : right();
        });
        string printed = Fetch(1, "--connections", "1", "--retries", "1");
        Assert.Contains("29 fetched, 0 already there, 0 incomplete, 0 with no data, 1 failed", printed);
        Assert.EndsWith($"answered {status} (Error {status}: Bad [2Jblock).", Assert.Single(Missing)["reason"]);

        Server.Behave();
        Assert.Contains("1 fetched, 29 already there", Fetch(0));
    }

    [Fact]
    public void The_size_that_a_server_takes_is_learnt_once()
    {
        Server.Behaviour = (call, right) => call.Lines.Length > 9 ? FdsnReply.Error(413) : right();
        Fetch(0, "--connections", "1");
        Assert.Equal(
            [18, .. Enumerable.Repeat(9, 10)],
            Server.TakeCalls("dataselect").Select(call => call.Lines.Length)
        );
    }

    [Theory]
    [InlineData(400)]
    [InlineData(413)]
    public void Queries_for_too_many_earthquakes_or_stations_are_halved(int status)
    {
        double Days(FdsnCall call) =>
            SimulatedCentre.Time(call.Query["endtime"]).SecondsSince(SimulatedCentre.Time(call.Query["starttime"]))
            / 86_400;
        Server.Behaviour = (call, right) =>
            call.Service switch
            {
                "event" when Days(call) > 8 => FdsnReply.Error(status),
                "station" when call.Query["station"].Contains(',') || !call.Query.ContainsKey("minlongitude") =>
                    FdsnReply.Error(413),
                _ => right(),
            };
        Assert.Contains(
            "18 windows at 3 stations, from a list of 6 earthquakes",
            Fetch(0, "--station", "S001,S002,S004", "--end", "2020-02-15", "--dry-run")
        );
    }

    [Fact]
    public void A_server_that_asks_for_a_pause_gets_it()
    {
        Stopwatch sinceRefusal = new();
        TimeSpan waited = default;
        Server.Misbehave("station", (call, right) =>
        {
            waited = sinceRefusal.Elapsed;
            sinceRefusal.Start();
            return call.Number == 1 ? FdsnReply.Error(429) with { Header = ("Retry-After", "1") } : right();
        });
        Fetch(0, "--dry-run");
        Assert.True(waited.TotalSeconds > 0.95, $"{waited}");
    }

    [Fact]
    public void A_service_that_is_down_is_not_asked_for_every_station()
    {
        Server.Misbehave("dataselect", (_, _) => FdsnReply.Error(503));
        Assert.Contains("0 with no data, 30 failed", Fetch(1, "--connections", "1", "--retries", "2"));
        Assert.Equal(3 * 3, Server.TakeCalls("dataselect").Count);
    }

    [Fact]
    public void A_reply_that_stalls_is_given_up()
    {
        Server.Behaviour = (_, right) => right() with { IsCutOff = true, Stalls = true };
        Assert.Contains("sent nothing for 0.3 s", Fetch(1, "--timeout", "0.3", "--retries", "0"));
    }

    [Theory]
    [InlineData("station", "It is not StationXML")]
    [InlineData("event", "It is not QuakeML")]
    [InlineData("dataselect", "It is not miniSEED")]
    public void A_web_page_in_place_of_data_is_a_failure(string service, string message)
    {
        byte[] page = [.. "<html><body>Please log in to the guest network.</body></html>"u8];
        Server.Misbehave(service, (_, _) => new(200, page));
        Assert.Contains(message, Fetch(1, "--retries", "0"));
        Assert.Empty(Records);
    }

    [Fact]
    public void An_error_after_whole_records_is_a_failure()
    {
        Server.Misbehave("dataselect", (_, right) =>
            new(200, [.. right().Body[..1024], .. "#STREAMERROR#STREAMERROR"u8])
        );
        Assert.Contains("cut short or damaged", Fetch(1, "--retries", "0", "--station", "S001"));
        Assert.Empty(Records);
    }

    [Fact]
    public void A_reply_that_ends_between_records_is_not_taken_for_no_data()
    {
        Server.Behaviour = (call, right) =>
            call is { Service: "dataselect", Number: 1 } ? new(200, right().Body[..(512 * 40)]) : right();
        Assert.Contains("6 fetched, 0 already there, 0 incomplete, 0 with no data", Fetch(0, "--station", "S001"));
        Assert.Equal(2, Server.TakeCalls("dataselect").Count);
    }

    [Fact]
    public void A_retired_event_service_is_named_with_the_way_out()
    {
        Server.Misbehave("event", (_, _) => FdsnReply.Error(410));
        Assert.Contains("pass --event-service or --events", Fetch(1));
        using FdsnTestServer catalogue = new(Server.Centre);
        Assert.Contains("30 fetched", Fetch(0, "--event-service", catalogue.Url));
    }

    [Fact]
    public void Endless_redirects_end()
    {
        Server.Behaviour = (call, _) => FdsnReply.Redirect(302, call.Path);
        Assert.Contains("redirects more than", Fetch(1));
    }

    [Fact]
    public void No_more_requests_are_open_than_allowed()
    {
        Server.Latency = TimeSpan.FromMilliseconds(250);
        Fetch(0, "--connections", "2");
        Assert.Equal(2, Server.MostAtOnce);
    }

    [Fact]
    public void Two_fetches_do_not_share_a_folder()
    {
        using Workflow.Fetching.FetchFolder other = new(Data);
        Assert.Contains("Another moho fetch", Fetch(1));
    }

    /// <summary>
    /// A server that takes nine lines at most, and whose user interrupts the 14th request for records.
    /// </summary>
    private FdsnReply EveryFaultInTurn(FdsnCall call, Func<FdsnReply> right)
    {
        const string Moved = "/moved";
        if (call.Path.StartsWith(Moved, StringComparison.Ordinal))
            return Server.Centre.Answer(call with { Path = call.Path[Moved.Length..] });
        if (call.Lines.Length > 9)
            return FdsnReply.Error(413);
        if (call is { Service: "dataselect", Number: 14 })
        {
            Interrupt.Cancel();
            return right();
        }

        return (call.Number % 9) switch
        {
            1 => FdsnReply.Error(503),
            2 => right() with { IsCutOff = true },
            3 => FdsnReply.Error(429),
            4 => EndedEarly(right()),
            5 when call.Lines.Length > 3 => FdsnReply.Error(400),
            6 when call.Method == "POST" => FdsnReply.Redirect(301, Moved + call.Path),
            7 => FdsnReply.Error(500),
            _ => right(),
        };
    }

    /// <summary>In a way that HTTP cannot notice.</summary>
    private static FdsnReply EndedEarly(FdsnReply reply) =>
        reply.Body.Length == 0 ? reply : reply with { Body = reply.Body[..^100] };
}
