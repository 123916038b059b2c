using System.CommandLine;
using System.Globalization;
using RateStudy.App;
using RateStudy.App.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;

var root = new RootCommand("Fits, validates, publishes and audits insurance rating relativities.")
{
    CheckCommand.Create(),
    RunCommand.Create(),
    PluginsCommand.Create(),
};
return CommandLine.Run(root, args);
