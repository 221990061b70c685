using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using Moho.Reports.Review;

namespace Moho.Tests.Reports;

public sealed class ReviewServerTests : IDisposable
{
    private readonly TestSurvey _test = new TestSurvey().With("XX.A", 10).With("XX.B", 4);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Only_its_own_page_is_answered_and_a_bad_request_stores_nothing()
    {
        using RunningReview review = new(_test);
        string token = review.Address.Query,
            tunnel = "localhost:9000";
        async Task<HttpStatusCode> Send(string address, string? host = null, string? origin = null)
        {
            using HttpRequestMessage request = new(
                address.StartsWith("api/labels", StringComparison.Ordinal) ? HttpMethod.Post : HttpMethod.Get,
                address
            )
            {
                Content = JsonContent.Create(new StationLabels("XX.A", [new("XX.A-0", false)])),
                Headers = { Host = host },
            };
            if (origin is not null)
                request.Headers.Add("Origin", origin);
            return (await review.Client.SendAsync(request, Cancellation)).StatusCode;
        }

        foreach (string route in (string[])["/", "review.js", "api/survey", "labels.csv", "api/labels"])
        {
            Assert.Equal(HttpStatusCode.Forbidden, await Send(route));
            Assert.Equal(HttpStatusCode.Forbidden, await Send($"{route}?token={new string('0', 32)}"));
            Assert.Equal(HttpStatusCode.Forbidden, await Send(route + token, host: "other.example"));
            Assert.Equal(HttpStatusCode.Forbidden, await Send(route + token, origin: "http://127.0.0.1:1"));
        }

        Assert.Equal(HttpStatusCode.OK, await Send($"api/survey{token}", tunnel, $"http://{tunnel}"));
        Assert.Equal(HttpStatusCode.NotFound, await Send($"stations/XX.A.sqlite{token}"));
        Assert.Equal(HttpStatusCode.BadRequest, await Send($"api/crust{token}&station=..%2FXX.A"));
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await review.Label("XX.A", new("XX.A-0", false), new("XX.B-0", false))).StatusCode
        );
        Assert.Equal(HttpStatusCode.BadRequest, (await review.Label("XX.C", new Label("XX.A-0", false))).StatusCode);
        Assert.All(_test.Rfs("XX.A"), rf => Assert.Null(rf.Label));
        Assert.Equal(2, _test.Survey.Stations.Count);
    }

    [Fact]
    public async Task The_queue_spans_the_stations_and_the_tables_and_report_follow_the_labels_unasked()
    {
        _test.Run("hk");
        _test.Run("report");
        using RunningReview review = new(_test);
        Assert.Equal(
            ["XX.A-5", "XX.A-4", "XX.B-2", "XX.A-6"],
            (await review.Get<RfEntry[]>("api/queue"))[..4].Select(rf => rf.Id)
        );

        (await review.Label("XX.A", new Label("XX.A-4", false))).EnsureSuccessStatusCode();
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(2));
        while (File.Exists(Path.Combine(_test.Survey.Folder, ".labels-pending")))
            await Task.Delay(100, patience.Token);
        AssertResultsHaveTheLabel();
    }

    [Fact]
    public async Task After_a_kill_the_report_catches_up_with_the_labels()
    {
        _test.Run("hk");
        using (RunningReview review = new(_test))
            (await review.Label("XX.A", new Label("XX.A-4", false))).EnsureSuccessStatusCode();

        _test.Run("report");
        AssertResultsHaveTheLabel();
    }

    [Fact]
    public void A_port_that_is_taken_gets_a_clear_error()
    {
        using TcpListener other = new(IPAddress.Loopback, 0);
        other.Start();

        string error = _test.Run(1, "review", "--port", $"{((IPEndPoint)other.LocalEndpoint).Port}");
        Assert.Contains("Choose another with --port", error);
    }

    public void Dispose() => _test.Dispose();

    private void AssertResultsHaveTheLabel()
    {
        Row labelled = Assert.Single(Row.ReadAll(_test.Survey.RfTablePath), row => row["decided_by"] == "person");
        Assert.Equal(
            ("XX.A", "2020-01-05T00:00:00.000Z", "false"),
            (labelled["station"], labelled["event_time"], labelled["keep"])
        );
        Assert.Equal(
            "4",
            Row.ReadAll(_test.Survey.CrustTablePath)
                .Single(row => row["station"] == "XX.A" && row["method"] == "hk-stack")["rf_count"]
        );
        Assert.Contains("a person labelled 1", File.ReadAllText(_test.InReport("stations/XX.A.html")));
    }
}
