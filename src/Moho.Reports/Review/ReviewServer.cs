using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Moho.Learning;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>
/// Serves the review page on loopback. It has no route to a file: assets come from the assembly, and data from
/// <see cref="ReviewSession"/>.
/// </summary>
internal static partial class ReviewServer
{
    private static readonly string[] AssetNames =
    [
        "moho.css",
        "review.css",
        "review.js",
        "api.js",
        "page.js",
        "plots.js",
        Assets.RegularFont,
        Assets.BoldFont,
    ];

    /// <summary>Runs until it is interrupted, and then brings the results up to date.</summary>
    /// <param name="port">0 for any that is free.</param>
    /// <param name="ready">Gets the page's address, with the token.</param>
    public static void Run(Survey survey, int port, RunContext run, ComputeDevice device, Action<Uri> ready)
    {
        LabelFollower follower = new(survey, run, device);
        RequestGuard guard = new();
        using (WebApplication app = Build(new(survey, follower, run), guard, port))
        {
            try
            {
                app.Start();
            }
            catch (Exception exception) when (exception is IOException or SocketException)
            {
                throw new MohoException(
                    $"Port {port} is taken or not allowed. "
                        + "Choose another with --port, or leave that out for any free one.",
                    exception
                );
            }

            ready(new($"{app.Urls.First()}/?token={guard.Token}"));
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(
                run.Cancellation,
                app.Lifetime.ApplicationStopping
            );
            follower.Follow(stop.Token);
            app.StopAsync().GetAwaiter().GetResult();
        }

        if (follower.IsBehind)
            run.Log.Note("Bringing the results up to date with the labels.");
        follower.CatchUp(CancellationToken.None);
    }

    private static WebApplication Build(ReviewSession session, RequestGuard guard, int port)
    {
        // An empty builder reads no configuration, so nothing in the environment can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore();
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
        });
        WebApplication app = builder.Build();
        app.Use(guard.Check).Use(Explain);

        app.MapGet("/", () => Asset("review.html", guard.Token));
        foreach (string name in AssetNames)
            app.MapGet(name, () => Asset(name, guard.Token));
        app.MapGet("/api/survey", session.Summary);
        app.MapGet("/api/queue", (string? station, QueueOrder? order) =>
            session.Queue(station, order ?? QueueOrder.Doubt)
        );
        app.MapGet("/api/rf", session.Rf);
        app.MapGet("/api/crust", session.Crust);
        app.MapPost("/api/labels", session.Label);
        app.MapPost("/api/tune", session.Tune);
        app.MapGet("/labels.csv", () =>
            TypedResults.File(Encoding.UTF8.GetBytes(session.LabelsCsv()), "text/csv", "labels.csv")
        );
        return app;
    }

    /// <summary>Where one asset names another, the token is added.</summary>
    private static IResult Asset(string name, string token)
    {
        string extension = Path.GetExtension(name)[1..];
        if (extension == "ttf")
            return TypedResults.Bytes(Assets.Read(name), "font/ttf");
        string text = AssetName().Replace(Encoding.UTF8.GetString(Assets.Read(name)), $"$0?token={token}");
        return TypedResults.Text(text, extension == "js" ? "text/javascript" : $"text/{extension}", Encoding.UTF8);
    }

    /// <summary>The page shows the message of whatever goes wrong.</summary>
    private static async Task Explain(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            int status = exception switch
            {
                UsageException => StatusCodes.Status400BadRequest,
                MohoException => StatusCodes.Status409Conflict,
                _ => StatusCodes.Status500InternalServerError,
            };
            await TypedResults.Text(exception.Message, statusCode: status).ExecuteAsync(context);
        }
    }

    [GeneratedRegex("""\.(?:js|css|ttf|csv)(?=["'])""")]
    private static partial Regex AssetName();
}
