# SPDX-License-Identifier: GPL-2.0-only
# A site generator: Ruby's library parsed, and a dictionary rendered to HTML.
require 'erb'
require 'json'
require 'net/http'
require 'rdoc'
require 'ripper'
require 'yaml'
require 'zlib'

divisor = Integer(ARGV[0])
sources = Dir['/usr/lib/ruby/3*/**/*.rb'].sort.each_slice(5 * divisor).map(&:first)
trees = sources.to_h { |path| [path, Ripper.sexp(File.read(path, encoding: 'UTF-8'))] }

Entry = Struct.new(:title, :links, :document, :html)
template = ERB.new('<article><h1><%= ERB::Util.h title %></h1><%= body %></article>')
dictionary = Zlib::GzipReader.open('/usr/share/dictd/foldoc.dict.dz', &:read)
entries = dictionary.force_encoding('UTF-8').scrub.split(/\n\n(?=\S)/).first(4000 / divisor).map do |text|
  title, rest = text.split("\n", 2)
  document = RDoc::Markup.parse(rest.to_s.gsub(/^ +/, ''))
  body = document.accept(RDoc::Markup::ToHtml.new(RDoc::Options.new))
  Entry.new(title, text.scan(/\{(.*?)\}/).flatten.map(&:to_sym), document,
            template.result_with_hash(title: title, body: body))
end

puts 'ready'
$stdout.flush
$stdin.read
p trees.size, entries.size
