using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RateStudy.App.Web;

/// <summary>The host that <c>serve</c> runs.</summary>
internal static class WebServer
{
    /// <summary>Serves until the command is stopped.</summary>
    public static void Run(Invocation invocation, string folder, IPEndPoint address)
    {
        var access = new Access(address.Address, Environment.GetEnvironmentVariable(Access.Variable));

        // A store that cannot be read should stop the command, not each page.
        invocation.Store.Runs.List(limit: 1);
        using var app = Build(invocation, folder, address, access);
        try
        {
            app.Start();
        }
        catch (Exception error) when (error is SocketException or IOException { InnerException: AddressInUseException })
        {
            throw new InputException($"Cannot listen on {address}: {error.GetBaseException().Message}. Give another --port or --address.", error);
        }

        invocation.Output.WriteLine($"Serving {app.Urls.First()}/{(access.NeedsToken ? " to those who give the access token" : "")}");
        invocation.Tell("Ctrl-C stops it.");
        app.WaitForShutdownAsync(invocation.Cancellation).GetAwaiter().GetResult();
    }

    private static WebApplication Build(Invocation invocation, string folder, IPEndPoint address, Access access)
    {
        // An empty builder reads no appsettings.json and no ASPNETCORE_ variable, so nothing can add an address behind the guard's back.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, 1 << 20);
            kestrel.Listen(address);
        });
        builder.Logging.AddSimpleConsole().AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddFilter("Microsoft", LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        // Services.
        builder.Services.AddRouting().AddApi()
            .AddSingleton(invocation.Store)
            .AddSingleton(new StudyBoard(folder, invocation.Store, invocation.Catalog));

        var app = builder.Build();
        app.Use(Answers.WithSafeHeaders).Use(access.Guard).Use(Answers.ExplainErrors).Use(Name.KeepEncoded).UseRouting();

        // Routes.
        app.MapPages();
        app.MapApi();
        return app;
    }
}
