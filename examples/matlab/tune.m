% Tunes a simulated reactor, in MATLAB or Octave. Start `tuneloop serve` first.
server = getenv('TUNELOOP_URL');
if isempty(server)
    server = 'http://127.0.0.1:8470';
end

% Put your rig here. NaN counts as a failed reading.
measure = @(x) 80 - 4 * (x.feed - 5.2)^2 - (x.temperature - 88)^2 / 20;

% webwrite sends names and values as a form, which the server reads as it does JSON.
options = weboptions('ContentType', 'text', 'Timeout', 60);
post = @(route, varargin) jsondecode(webwrite([server '/v1/' route], varargin{:}, options));

parameters = struct('name', {'feed', 'temperature'}, ...
                    'min', {4, 70}, 'max', {7, 100}, 'start', {6.5, 76});
session = post('sessions', 'name', 'MATLAB example', 'goal', 'maximize', 'budget', '40', ...
               'parameters', jsonencode(parameters), ...
               'constraints', jsonencode({'temperature + 5*feed <= 125'}));
route = ['sessions/' session.id];

turn = post([route '/ask'], 'rig', 'default');
while strcmp(turn.status, 'running')
    point = turn.points(1);
    value = measure(point.x);
    % With %.17g no digit is lost on the way.
    turn = post([route '/tell'], 'point', sprintf('%d', point.id), 'value', sprintf('%.17g', value));
end

disp(turn.reason);
disp(jsonencode(turn.estimate.x));
