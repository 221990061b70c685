using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Moho.Tests.Fetching;

/// <summary>A request as the server saw it.</summary>
/// <param name="Number">Among the requests to its service, from 1.</param>
internal sealed record FdsnCall(
    string Service,
    int Number,
    string Method,
    string Path,
    IReadOnlyDictionary<string, string> Query,
    string[] Lines,
    string Authorization
);

/// <summary>What the server is to send.</summary>
internal sealed record FdsnReply(int Status, byte[] Body)
{
    public (string Name, string Value)? Header { get; init; }

    /// <summary>
    /// Announces the whole body, sends half, and then drops the connection or, if it <see cref="Stalls"/>, sends
    /// nothing more.
    /// </summary>
    public bool IsCutOff { get; init; }

    public bool Stalls { get; init; }

    public static FdsnReply NoData { get; } = new(204, []);

    /// <summary>Laid out as the FDSN specifications have it.</summary>
    public static FdsnReply Error(int status, string detail = "As the test wishes")
    {
        string text =
            $"Error {status}: {detail}\n\nUsage details are available from /fdsnws\n\nService version:\n1.1.0\n";
        return new(status, Encoding.UTF8.GetBytes(text));
    }

    public static FdsnReply Unauthenticated(string challenge) =>
        Error(401) with
        {
            Header = ("WWW-Authenticate", challenge),
        };

    public static FdsnReply Redirect(int status, string to) => new(status, []) { Header = ("Location", to) };
}

/// <summary>
/// FDSN web services on 127.0.0.1, serving simulated stations. <see cref="Behaviour"/> makes them misbehave.
/// </summary>
internal sealed class FdsnTestServer : IDisposable
{
    private readonly WebApplication _app;
    private readonly ConcurrentQueue<FdsnCall> _calls = [];
    private int _active;

    public FdsnTestServer(SimulatedCentre centre)
    {
        Centre = centre;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.Run(HandleAsync);
        _app.StartAsync().GetAwaiter().GetResult();
        Url = _app.Urls.Single();
    }

    /// <summary>For <c>--service</c>.</summary>
    public string Url { get; }

    public SimulatedCentre Centre { get; }

    /// <summary>Gets each request and the way to the right reply, and gives the reply to send.</summary>
    public Func<FdsnCall, Func<FdsnReply>, FdsnReply> Behaviour { get; set; } = (_, right) => right();

    /// <summary>How long each reply takes at least.</summary>
    public TimeSpan Latency { get; set; }

    public int MostAtOnce { get; private set; }

    public IReadOnlyList<FdsnCall> Calls => [.. _calls];

    /// <summary>The requests to one service since the last call of this method.</summary>
    public List<FdsnCall> TakeCalls(string service)
    {
        List<FdsnCall> calls = [.. _calls.Where(call => call.Service == service)];
        ForgetCalls();
        return calls;
    }

    public void ForgetCalls() => _calls.Clear();

    /// <summary>Sets the <see cref="Behaviour"/> of one service, and has the others answer rightly.</summary>
    public void Misbehave(string service, Func<FdsnCall, Func<FdsnReply>, FdsnReply> behaviour) =>
        Behaviour = (call, right) => call.Service == service ? behaviour(call, right) : right();

    public void Behave() => Behaviour = (_, right) => right();

    public void Dispose() => _app.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task HandleAsync(HttpContext context)
    {
        using StreamReader reader = new(context.Request.Body);
        string body = await reader.ReadToEndAsync(context.RequestAborted);
        FdsnCall call = NoteArrival(context.Request, body.Split('\n', StringSplitOptions.RemoveEmptyEntries));

        await Task.Delay(Latency);
        FdsnReply reply = Behaviour(call, () => Centre.Answer(call));
        lock (_calls)
            _active--;
        await SendAsync(context, reply);
    }

    private FdsnCall NoteArrival(HttpRequest request, string[] lines)
    {
        // A path ends in SERVICE/1/METHOD.
        string service = request.Path.Value!.Split('/') is [.., var name, "1", _] ? name : "";
        var query = request.Query.ToDictionary(pair => pair.Key, pair => $"{pair.Value}");
        string authorization = request.Headers.Authorization.ToString();
        lock (_calls)
        {
            int number = 1 + _calls.Count(earlier => earlier.Service == service);
            FdsnCall call = new(service, number, request.Method, request.Path, query, lines, authorization);
            _calls.Enqueue(call);
            _active++;
            MostAtOnce = Math.Max(MostAtOnce, _active);
            return call;
        }
    }

    private static async Task SendAsync(HttpContext context, FdsnReply reply)
    {
        context.Response.StatusCode = reply.Status;
        if (reply.Header is var (name, value))
            context.Response.Headers[name] = value;
        if (reply.Body.Length == 0)
            return;
        context.Response.ContentLength = reply.Body.Length;
        int sentLength = reply.IsCutOff ? reply.Body.Length / 2 : reply.Body.Length;
        await context.Response.Body.WriteAsync(reply.Body.AsMemory(0, sentLength));
        if (reply.Stalls)
        {
            await Task.Delay(Timeout.Infinite, context.RequestAborted)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
