# Runs the ERB, the conversions and the protocol classes of COSMOS projects for groundpipe.
# ruby_child.hpp describes the messages, ruby.cpp the conversation.
require 'erb'

module Groundpipe
  CHANNEL = IO.new(3, 'r+b').tap { |io| io.sync = true }
  CHANNEL.close_on_exec = true
  $stdout.sync = true

  module Wire
    def self.encode(value)
      case value
      when nil then 'n'
      when Integer then "i#{value}"
      when Numeric then "f#{[value.to_f].pack('G').unpack1('H*')}"
      when Array then ["a#{value.size}", *value.map { |element| encode(element) }].join(' ')
      when Time then encode(value.getutc.strftime(Groundpipe.scope.openc3? ? '%FT%T.%6NZ' : '%FT%T.%LZ'))
      when String then (value.encoding == Encoding::BINARY && value =~ /[^ -~]/n ? 'b' : 's') + value.unpack1('H*')
      else encode(value.to_s)
      end
    end

    def self.decode(tokens)
      token = tokens.shift
      body = token[1..]
      case token[0]
      when 'a' then Array.new(body.to_i) { decode(tokens) }
      when 'i' then body.to_i
      when 'f' then [body].pack('H*').unpack1('G')
      when 's' then [body].pack('H*').force_encoding('UTF-8')
      when 'b' then [body].pack('H*')
      end
    end

    # Sends a triple, then serves requests until a reply comes.
    def self.talk(message)
      loop do
        CHANNEL.write(encode(message), "\n") if message
        verb, content, bytes = decode((CHANNEL.gets || exit!(0)).split)
        return [verb, content, bytes] unless verb == 'run'

        message = Groundpipe.serve(content, bytes)
      end
    end
  end

  # Ends this process if groundpipe is killed while a definition loops.
  parent = Process.ppid
  Thread.new do
    sleep 1 while Process.ppid == parent
    exit!(1)
  end

  class PacketError < StandardError; end

  # Asks groundpipe, which may change `bytes`.
  def self.ask(call, bytes = ''.b)
    verb, content, changed = Wire.talk(['run', call, bytes])
    raise PacketError, content if verb == 'error'

    bytes.replace(changed)
    content
  end

  # A target's Ruby: its search path and the files that its target.txt requires.
  class Scope
    attr_reader :target, :failures

    def initialize(target, folder, required, openc3, plugin, erb_exempt)
      @target = target
      @openc3 = openc3 == 1
      @plugin, @variables, @settings = plugin
      @erb_exempt = erb_exempt
      @failures = []
      targets = File.dirname(folder)
      in_project = File.basename(targets) == 'targets'
      root = in_project ? File.dirname(targets) : folder
      root = File.dirname(root) if File.basename(root) == 'config'
      @siblings = in_project ? Dir.children(targets).sort.map { |name| File.join(targets, name) } : []
      root = @plugin if @plugin
      Cosmos.const_set(:USERPATH, ENV.fetch('COSMOS_USERPATH', root))
      [folder, root, *@siblings].product(%w[lib procedures]) { |parts| $LOAD_PATH.push(File.join(parts)).uniq! }
      $LOAD_PATH.push(folder).uniq!
      @folder = folder
      Groundpipe.scope = self
      required.each { |name| try_require(folder, name) }
    end

    def openc3? = @openc3

    # The locals of a file's ERB.
    def locals = @plugin ? @variables.to_h.merge('scope' => 'DEFAULT') : {}

    # Globals that plugin.txt sets are still set when the targets are read.
    def prepare_erb(path)
      return if @settings.nil? || Groundpipe.prepared[@settings]

      Groundpipe.prepared[@settings] = true
      Groundpipe.expand(self, @settings, Groundpipe.read_text(@settings)) unless path == @settings
    end

    # Installing a plugin runs the ERB in its targets' classes too.
    def has_erb?(path)
      return false unless @plugin && path&.start_with?(File.join(@plugin, 'targets/')) && path.end_with?('.rb')
      return false if @erb_exempt && (@erb_exempt.empty? || @erb_exempt.any? { |pattern| path.match?(pattern) })

      File.binread(path).include?('<%')
    end

    def load_through_erb(path)
      return false if $LOADED_FEATURES.include?(path)

      text = Groundpipe.expand(self, path, Groundpipe.read_text(path)).first
      $LOADED_FEATURES << path
      TOPLEVEL_BINDING.dup.eval(text, path, 1)
      true
    end

    # A file that needs more of COSMOS than is here stops only the definitions that use it.
    def try_require(folder, name)
      own = File.expand_path(name, File.join(folder, 'lib'))
      require(File.exist?(own) || File.exist?("#{own}.rb") ? own : name)
    rescue ScriptError, StandardError, SystemExit => e
      @failures << "#{name} did not load: #{e.message.lines.first.to_s.chomp}" if folder == @folder
    end

    # COSMOS loads every target's files first, so a name may come from another target.
    def with_names
      yield
    rescue NameError
      raise if @siblings.empty?

      @siblings.slice!(0..).each do |folder|
        path = File.join(folder, 'target.txt')
        next unless File.file?(path)

        Groundpipe.read_text(path).scrub.scan(/^\s*REQUIRE\s+['"]?([^'"\s]+)/i) { |(name)| try_require(folder, name) }
      end
      retry
    end

    def conversion(file, line, code, (class_file, *arguments))
      return Cosmos::GenericConversion.new(code, file, line + 1) unless class_file

      class_in(class_file).new(*arguments)
    end

    # A file of the project's own comes before a class of the same name here.
    def class_in(file)
      name = File.basename(file, '.rb').split('_').map { |word| word.sub(/./, &:upcase) }.join
      is_own = !Groundpipe.path_of(file).nil?
      Cosmos.send(:remove_const, name) if is_own && Cosmos.const_source_location(name, false)&.first == '-e'
      try_require(@folder, file) if is_own || !Cosmos.const_defined?(name)
      Object.const_defined?(name) ? Object.const_get(name) : Cosmos.const_get(name)
    end
  end

  class << self
    attr_accessor :scope
    attr_reader :prepared
  end

  @prepared = {}
  @scopes = Hash.new { |known, key| known[key] = Scope.new(*key) }
  @conversions = {}

  def self.path_of(feature)
    $LOAD_PATH.resolve_feature_path(feature.to_s)&.last
  rescue LoadError
    nil
  end

  def self.read_text(path)
    text = File.read(path, mode: 'rb:BOM|UTF-8')
    (text.encoding == Encoding::UTF_8 ? text : text.encode('UTF-8')).b.gsub(/\r\n?/n, "\n").force_encoding('UTF-8')
  end

  # OpenC3 does not run the ERB on a line that is a comment.
  def self.without_commented_erb(text)
    return text unless scope.openc3?

    lines = text.b.lines.map { |line| line.match?(/\A\s*#[^%]*<%/n) ? line.gsub('<%', '<%#') : line }
    lines.join.force_encoding('UTF-8')
  end

  # Bytes of an old code page in a description must not stop ERB.
  def self.template(text, path)
    ERB.new(text.valid_encoding? ? text : text.b, trim_mode: '-').tap { |erb| erb.filename = path }
  end

  # Marks each line outside the tags with its number, so that errors name the line as the user sees it.
  def self.expand(scope, path, text)
    scope.prepare_erb(path)
    number = 1
    marked = without_commented_erb(text).b.gsub(/<%(?!%).*?-?%>(?:(?<=-%>)\n)?|\n/mn) do |piece|
      number += piece.count("\n")
      piece == "\n" ? "\n\0#{number}\0" : piece
    end
    erb = template(marked.force_encoding('UTF-8'), path)
    parser = Cosmos::ConfigParser.new(scope.target, File.expand_path(path))
    run = -> { parser.evaluate(erb, scope.locals) }
    lines = scope.with_names { scope.openc3? ? Dir.chdir(File.dirname(path)) { run.call } : run.call }.b.lines
    number = 1
    origins = lines.map { |line| number = line[/.*\0(\d+)\0/mn, 1]&.to_i || number }
    [lines.join.gsub(/\0\d+\0/n, '').force_encoding('UTF-8'), origins]
  end

  def self.convert(scope, *definition, value, bytes)
    scope.with_names do
      conversion = @conversions[[scope.target, definition]] ||= scope.conversion(*definition)
      conversion.call(value, Cosmos::Packet.in_hand(bytes), bytes)
    end
  end

  def self.serve((verb, scope_key, file, *rest), bytes)
    self.scope = @scopes[scope_key]
    ['ok', public_send(verb, scope, file, *rest, *(verb == 'expand' ? [] : [bytes])), bytes]
  rescue Exception => e
    ['error', explain(e, file, verb == 'convert' ? rest[0] : 1, scope&.failures || []), bytes]
  end

  def self.explain(error, file, line, failures)
    return error.message if error.is_a?(PacketError) && error.message.match?(/\A[^\n]*:\d+: Ruby /)

    frames = [error.message.scrub, *error.backtrace]
    line = frames.filter_map { |frame| frame[/\A#{Regexp.escape(file)}:(\d+)/, 1] }.first || line
    inner = error.backtrace&.find { |frame| !frame.start_with?('-e:', '<internal') }&.sub(/:in .*/, '')
    where = inner && !inner.start_with?(file) && !error.is_a?(SyntaxError) ? " (at #{inner})" : ''
    text = error.message.scrub.lines.first.to_s.chomp.sub(/ for #<.*/, '')[0, 300]
    ["#{file}:#{line}: Ruby #{error.class}: #{text}#{where}", *failures.uniq.first(2)].join('; ')
  end
end

module Kernel
  alias groundpipe_plain_require require

  # COSMOS itself counts as loaded. Gems are slow to set up, so they wait until something is missing.
  def require(name)
    return true if name.to_s.match?(%r{\A(cosmos|openc3)(/|\.rb\z|\z)})

    path = Groundpipe.path_of(name)
    Groundpipe.scope&.has_erb?(path) ? Groundpipe.scope.load_through_erb(path) : groundpipe_plain_require(name)
  rescue LoadError => e
    raise if e.path != name.to_s

    ours = Kernel.instance_method(:require)
    begin
      groundpipe_plain_require('rubygems')
    ensure
      Kernel.define_method(:require, ours)
    end
    Gem.try_activate(name.to_s) ? groundpipe_plain_require(name) : raise(e)
  end

  def require_relative(name)
    caller = caller_locations(1, 1).first
    require(File.expand_path(name, File.dirname(caller.absolute_path || caller.path)))
  end
end
