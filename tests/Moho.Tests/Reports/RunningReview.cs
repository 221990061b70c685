using System.Diagnostics;
using System.Net.Http.Json;
using Moho.Reports.Review;

namespace Moho.Tests.Reports;

/// <summary>
/// <c>moho review</c> in a process of its own, which is killed without warning when this is disposed of.
/// </summary>
internal sealed class RunningReview : IDisposable
{
    private readonly Process _process;

    public RunningReview(TestSurvey test)
    {
        _process = Command.Start(Command.Program, ["review", test.Survey.Folder, "--quiet", "--threads", "1"]);
        Address = new(_process.StandardOutput.ReadLine()!);
        Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address };
    }

    /// <summary>As printed, with the token.</summary>
    public Uri Address { get; }

    public string Home => Address.GetLeftPart(UriPartial.Authority);

    public HttpClient Client { get; }

    public Task<T> Get<T>(string route, string query = "") =>
        Client.GetFromJsonAsync<T>($"{route}{Address.Query}&{query}", TestContext.Current.CancellationToken)!;

    public Task<HttpResponseMessage> Label(string station, params Label[] labels) =>
        Client.PostAsJsonAsync(
            $"api/labels{Address.Query}",
            new StationLabels(station, labels),
            TestContext.Current.CancellationToken
        );

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Client.Dispose();
    }
}
