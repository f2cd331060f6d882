// The ASP.NET Core twin of ../app.js. It is set up to answer every failure with a problem.
var builder = WebApplication.CreateBuilder(args);
// Without any logger, ASP.NET starts no trace, and its traceId has another form.
builder.Logging.SetMinimumLevel(LogLevel.Critical);
builder.Services.AddProblemDetails();
builder.Services.AddControllers().AddXmlSerializerFormatters();
// Forbid() asks an authentication scheme for its response.
builder.Services.AddAuthentication().AddBearerToken();
builder.Services.AddSingleton(new HttpClient { BaseAddress = new Uri(builder.Configuration["peer"]!) });

var app = builder.Build();
app.UseExceptionHandler();
app.UseStatusCodePages();
app.MapControllers();
app.Lifetime.ApplicationStarted.Register(() => Console.WriteLine(app.Urls.Single()));
app.Run();
