using System.CommandLine;
using System.Net;
using RateStudy.App.Web;

namespace RateStudy.App.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder of study files." };
        var port = new Option<int>("--port") { Description = "The port to listen on; 0 for any that is free.", DefaultValueFactory = _ => 5280 };
        var address = new Option<string>("--address")
        {
            Description = $"The IP address to listen on. Any but loopback needs an access token in {Access.Variable}.",
            DefaultValueFactory = _ => "127.0.0.1",
        };
        return new Command("serve", "Serve the history as web pages and a JSON API.") { folder, port, address }.Does(
            invocation =>
            {
                if (!Directory.Exists(invocation.Get(folder)))
                    throw new InputException($"There is no folder '{invocation.Get(folder)}'. Name the one that holds the study files.");
                WebServer.Run(invocation, Path.GetFullPath(invocation.Get(folder)), EndPoint(invocation.Get(address), invocation.Get(port)));
                return ExitCode.Success;
            },
            "serve studies",
            "serve studies --port 8080");
    }

    private static IPEndPoint EndPoint(string? address, int port) =>
        port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort ? throw new InputException($"--port takes a number from 0 to {IPEndPoint.MaxPort}, not {port}.")
        : address == "localhost" ? new(IPAddress.Loopback, port)
        : IPAddress.TryParse(address, out var parsed) ? new(parsed, port)
        : throw new InputException($"--address takes an IP address such as 127.0.0.1 or 0.0.0.0, not '{address}'.");
}
